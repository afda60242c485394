#!/usr/bin/env bash
# rakes resolvent, growth and pseudospectrum, on pencils whose answers have closed forms.
# shellcheck source=tests/cli/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# matrix FORMAT LINE...
matrix() {
  printf '%s\n' "%%MatrixMarket matrix $1 real general" "${@:2}"
}

# near EXPRESSION WANTED: a condition for jq.
near() {
  echo "((($1) / ($2) - 1 | fabs) < 1e-3)"
}

# svg_count FILE CONDITION: how many elements meet a condition of XPath.
svg_count() {
  xmllint --xpath "count(//*[$2])" "$1"
}

# expect_moduli FILE TEXT: an array's size, and then the squared moduli of its entries.
expect_moduli() {
  local found
  found=$(grep -v '^%' "$1" | LC_ALL=C awk 'NR == 1 { printf "%s:", $0; next }
    { printf " %.2f", $1 * $1 + $2 * $2 }')
  [[ $found == "$2" ]] || fail "$1 holds $found"
}

# A normal matrix: its gains are the reciprocals of the distances to its eigenvalues.
oscillator -0.1 >normal.mtx
# exp(t A) is exp(-t) [1, 10 t; 0, 1], and the norm of [1, 2 s; 0, 1] is s + hypot(1, s).
matrix coordinate '2 2 3' '1 1 -1' '1 2 10' '2 2 -1' >jordan.mtx
matrix coordinate '3 3 3' '1 1 -1' '2 2 -2' '3 3 -4' >diagonal.mtx
matrix array '3 2' 0 6 0 0 0 4 >P.mtx
matrix coordinate '1 3 2' '1 2 1' '1 3 4' >C.mtx

it_gives_the_gains_of_a_normal_matrix_on_any_ranks() {
  expect_exit 0 resolvent normal.mtx --omega=-2:1:0,2.1 --gains 2 --json out.json --plot out.svg
  expect_once out 'Converged at 4 frequencies: the largest gain is 10, at omega = -2.'
  expect_json out.json "[.resolvent[].omega] == [-2, -1, 0, 2.1] and all(.resolvent[]; .converged)
    and $(near '.resolvent[3].gains[0]' '1 / hypot(0.1; 0.1)')
    and $(near '.resolvent[3].gains[1]' '1 / hypot(1; 2.1)')
    and .status == \"converged\" and .warnings == [] and .counts.factorizations > 0"
  [[ $(svg_count out.svg '@class = "gain"') == 2 ]] || fail "there should be two curves"
}

it_takes_rectangular_maps_and_writes_both_modes_on_any_ranks() {
  # At omega = 0 the transfer matrix is [3, 4], and the weight doubles the norm of the output.
  scaled_identity 1 4 >W.mtx
  expect_exit 0 resolvent diagonal.mtx --omega 0 --input P.mtx --output C.mtx --weight W.mtx \
    --gains 2 --vectors modes.mtx --json -
  expect_json out "$(near '.resolvent[0].gains[0]' 10) and .resolvent[0].gains[1] == 0
    and .weight == \"given\" and .input_weight == \"identity\" and .inputs.input == \"P.mtx\""
  expect_moduli modes.mtx '2 4: 0.36 0.64 0.25 0.00 0.00 0.00 0.00 0.00'
}

it_warns_of_an_unstable_system_unless_told_not_to_check() {
  oscillator 0.1 >unstable.mtx
  expect_exit 0 resolvent unstable.mtx --omega 1 --quiet
  expect_empty out
  expect_once err 'stable'
  expect_exit 0 resolvent unstable.mtx --omega 1 --quiet --no-stability-check
  expect_empty err
}

it_writes_null_for_a_gain_on_an_eigenvalue() {
  matrix coordinate '2 2 2' '1 2 2' '2 1 -2' >undamped.mtx
  expect_exit 3 resolvent undamped.mtx --omega 1,2 --json out.json --plot out.svg
  expect_once out 'is infinite, at omega = 2.'
  expect_json out.json '[.resolvent[].infinite] == [false, true] and .resolvent[1].gains == [null]'
  [[ $(svg_count out.svg '@id = "infinite"') == 1 ]] || fail "the picture should mark it"
}

it_gives_the_growth_of_a_jordan_block() {
  expect_exit 0 growth jordan.mtx --times 1,0:2:2 --json out.json --plot out.svg --progress
  expect_once out 'Converged at 3 times: the largest growth is 13.8, at t = 1.'
  expect_once all_err '3 of 3 times'
  expect_json out.json "[.growth[].time] == [1, 0, 2] and all(.growth[];
    $(near .gain 'pow((-.time | exp) * (5 * .time + hypot(1; 5 * .time)); 2)'))"
  [[ $(svg_count out.svg '@class = "gain"') == 1 ]] || fail "there should be one curve"
}

it_writes_the_optimal_states_in_the_norm_of_the_mass_on_any_ranks() {
  scaled_identity 3 2 >B.mtx
  expect_exit 0 growth diagonal.mtx B.mtx --times 1 --vectors q0.mtx --final-states q1.mtx --json -
  expect_json out '.weight == "mass"'
  expect_moduli q0.mtx '3 1: 0.50 0.00 0.00'
  expect_moduli q1.mtx '3 1: 0.18 0.00 0.00'
}

it_draws_the_pseudospectrum_with_the_eigenvalues_on_any_ranks() {
  expect_exit 0 pseudospectrum normal.mtx --region -1.5,0.5,-0.55,2.45 --grid 9,7 --json out.json \
    --plot out.svg
  expect_once out 'The region holds 2 eigenvalues.'
  # shellcheck disable=SC2016  # the variables are jq's
  expect_json out.json 'has_values([[-1, 0], [-0.1, 2]]) and (.pseudospectrum as $p
    | ($p.re | length) == 9 and ($p.norm | length) == 7
    and all(range(7) as $j | range(9) as $i | [$p.re[$i], $p.im[$j], $p.norm[$j][$i]];
      . as [$x, $y, $norm]
      | ([hypot($x + 1; $y), hypot($x + 2; $y), hypot($x + 0.1; ($y | fabs) - 2)] | min)
      | . * $norm - 1 | fabs < 1e-3))'
  (($(svg_count out.svg '@class = "level"') > 2)) || fail "the contours should have labels"
  [[ $(svg_count out.svg '@id = "eigenvalues" or @id = "not-converged"') == 1 ]] ||
    fail "the picture should mark the eigenvalues and nothing else"
}

it_writes_every_output_and_exits_with_3_when_it_is_stopped() {
  local stop=(normal.mtx --time-limit 1e-9 --json out.json --plot out.svg --quiet)
  expect_exit 3 resolvent "${stop[@]}" --omega 1,2 --vectors modes.mtx
  expect_once err 'Interrupted, with 0 of 2 frequencies converged'
  expect_json out.json '.interrupted and [.resolvent[].gains] == [[null], [null]]'
  expect_once modes.mtx '300 4'
  expect_exit 3 pseudospectrum "${stop[@]}" --region 0,1,0,1 --grid 2,2
  expect_json out.json '.eigenvalues == null and .pseudospectrum.norm[0] == [null, null]'
  [[ $(svg_count out.svg '@id = "not-converged"') == 1 ]] || fail "the picture should mark them"
}

it_checks_the_question_before_it_opens_a_file() {
  expect_refusal '--omega is required' resolvent absent.mtx
  expect_refusal "--omega: '2i' is not a finite real" resolvent absent.mtx --omega 0:2i:4i
  expect_refusal "--gains: '0' is less than 1" resolvent absent.mtx --omega 1 --gains 0
  expect_refusal '--times: the time -1 is negative' growth absent.mtx --times -1:1:1
  expect_refusal "--tol: '2' is not between" growth absent.mtx --times 1 --tol 2
  expect_refusal 'needs X0 < X1' pseudospectrum absent.mtx --region 1,0,0,1
  expect_refusal 'two counts NX,NY' pseudospectrum absent.mtx --region 0,1,0,1 --grid 5
  expect_refusal 'would overwrite' resolvent absent.mtx --omega 1 --input P.mtx --vectors P.mtx
}

it_refuses_a_map_that_does_not_fit_on_any_ranks() {
  expect_refusal 'input' resolvent jordan.mtx --omega 1 --input P.mtx
}

it_refuses_a_weight_that_defines_no_norm() {
  scaled_identity 3 -1 >negative.mtx
  expect_refusal '--weight: P.mtx:2: the matrix is rectangular' growth diagonal.mtx --times 1 \
    --weight P.mtx
  expect_refusal 'definite' growth diagonal.mtx --times 1 --weight negative.mtx
}

run_tests
