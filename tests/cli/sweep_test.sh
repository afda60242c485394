#!/usr/bin/env bash
# rakes sweep, and --warm-start.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# The growth rate is (p - 25) / 100, at the frequency 2.
mkdir 'a <b>'
for p in 10 20 30 40; do
  oscillator "$((p - 25))e-2" >"a <b>/A $p.mtx"
  echo "$p 'A $p.mtx'  # a comment"
done >'a <b>/list'
list='a <b>/list'
iterate=(--nev 2 --dense never)

it_finds_the_onset_and_writes_every_output_on_any_ranks() {
  expect_exit 0 sweep "$list" "${iterate[@]}" --json s.json --plot s.svg --vectors 'v{}.mtx'
  expect_once out 'Onset near 25 '
  [[ $(grep -c ' certified  ' out) == 4 ]] || fail "a row is missing"
  expect_json s.json '[.points[].verdict] == ["stable", "stable", "unstable", "unstable"]
    and (.points[3] | has_values([[0.15, 2], [0.15, -2]])) and (.branches | map(length)) == [4, 4]
    and (.onsets[0] | .certified and .stable_parameter == 20 and .unstable_parameter == 30
         and hypot(.parameter - 25; .frequency - 2) < 1e-6)'
  [[ $(xmllint --xpath 'count(//*[@class="branch" or @class="onset"])' s.svg) == 4 ]] ||
    fail "each panel should have one branch and one onset"
  expect_once v20.mtx '300 2'
}

it_marks_the_points_that_only_follow() {
  expect_exit 0 sweep "$list" "${iterate[@]}" --no-certify --json -
  expect_json out '[.points[].followed] == [false, true, true, false] and (.onsets[0].certified | not)'
  expect_exit 0 sweep "$list" "${iterate[@]}" --no-certify --no-follow --json -
  expect_json out 'all(.points[]; .followed | not)'
}

it_keeps_what_it_has_done_and_resumes_on_any_ranks() {
  rm -rf r r.json
  cp -r 'a <b>' r
  echo damaged >'r/A 30.mtx'
  expect_exit 2 sweep r/list "${iterate[@]}" --json r.json --resume --vectors 'r/v{}.mtx'
  expect_json r.json '.status == "not_converged" and [.points[].parameter] == [10, 20]'
  cp r.json before.json
  cp 'a <b>/A 30.mtx' r
  rm 'r/A 10.mtx'
  expect_exit 0 sweep r/list "${iterate[@]}" --json r.json --resume --vectors 'r/v{}.mtx'
  expect_json r.json ".points[:2] == $(jq .points before.json) and (.branches | length) == 2
    and (.onsets[0].parameter - 25 | fabs) < 1e-6"
}

it_solves_a_point_again_whose_file_has_changed() {
  cp -r 'a <b>' c
  expect_exit 0 sweep c/list --nev 2 --json c.json
  oscillator -0.07125 >'c/A 20.mtx'
  expect_exit 0 sweep c/list --nev 2 --json c.json --resume
  expect_json c.json '.points[1] | has_values([[-0.07125, 2], [-0.07125, -2]])'
  expect_refusal 'had --nev 2 with --nev 3' sweep c/list --nev 3 --json c.json --resume
  echo '{"format": 1}' >c.json
  expect_refusal 'not the JSON of a sweep' sweep c/list --json c.json --resume
}

it_stops_at_the_time_limit() {
  expect_exit 3 sweep "$list" "${iterate[@]}" --time-limit 1e-9 --json t.json --plot t.svg
  expect_json t.json '.interrupted and .points == []'
  xmllint --noout t.svg
}

it_sorts_a_list_and_takes_fractions_and_b() {
  scaled_identity 300 2 >B.mtx
  printf '%s\r\n' '1/4 "a <b>/A 30.mtx" B.mtx' '1/2 "a <b>/A 40.mtx" B.mtx' \
    '1e-1 "a <b>/A 20.mtx" B.mtx' >mixed
  expect_exit 0 sweep mixed --nev 2 --json -
  expect_json out '[.points[].parameter] == [0.1, 0.25, 0.5] and (.onsets[0].frequency - 1 | fabs) < 1e-8'
}

it_refuses_a_bad_list_before_it_works() {
  oscillator -0.1 >A.mtx
  refuses() {
    printf '%s\n' "${@:2}" >bad
    expect_refusal "$1" sweep bad
  }
  refuses 'bad:2: there is no file absent.mtx' '1 A.mtx' '2 absent.mtx'
  refuses 'the parameter 1.0 is given twice' '1.0 A.mtx' '2 A.mtx' '1 A.mtx'
  refuses "bad:1: the parameter 'one'" 'one A.mtx'
  refuses 'has 1 word(s)' '1,A.mtx'
  refuses 'names no pencil' '# nothing'
  expect_refusal 'this is a matrix' sweep A.mtx
  expect_refusal '--resume goes on from' sweep "$list" --resume
  expect_refusal 'would overwrite the input' sweep "$list" --vectors 'a <b>/A {}.mtx'
}

it_is_not_misled_by_a_warm_start_on_any_ranks() {
  oscillator 0.1 >A.mtx
  expect_exit 0 eigs A.mtx --target -7.4 --nev 2 --vectors wrong.mtx
  local warm=(eigs A.mtx "${iterate[@]}" --warm-start wrong.mtx --json w.json)
  expect_exit 0 "${warm[@]}"
  expect_json w.json '.coverage.certified and has_values([[0.1, 2], [0.1, -2]])'
  expect_exit 0 "${warm[@]}" --no-certify
  expect_json w.json 'has_values([[0.1, 2], [0.1, -2]])'
}

it_says_when_it_has_only_followed_a_warm_start() {
  expect_exit 0 eigs 'a <b>/A 10.mtx' --nev 2 --vectors near.mtx
  expect_exit 0 eigs 'a <b>/A 20.mtx' "${iterate[@]}" --warm-start near.mtx --no-certify --follow \
    --json f.json
  expect_once out 'Converged: 2 eigenvalues, followed from the warm start.'
  expect_json f.json 'has_values([[-0.05, 2], [-0.05, -2]]) and (.warnings | length) == 1'
  scaled_identity 5 1 >small.mtx
  expect_refusal 'near.mtx' eigs small.mtx --warm-start near.mtx
  expect_refusal 'there is no file' eigs small.mtx --warm-start absent.mtx
  expect_refusal '--follow needs' eigs small.mtx --warm-start near.mtx --follow
}

run_tests
