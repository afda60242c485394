# From the contenders' lines of JSON, slurped, to the rows of a table.
include "numbers";

# An answer counts if it is complete, and its errors are at most these.
def largest_backward_error: 1e-10;
def largest_value_error: 1e-7;

# How far the worst of these values is from the nearest of the others, over max(1, |value|).
def distance_to($others):
  [.[] | . as $value | [$others[] | hypot(.re - $value.re; .im - $value.im)]
       | (min // 1) / ([1, hypot($value.re; $value.im)] | max)]
  | max // 1;

# The runs of one contender.
def summary:
  if any(.failed) then {name: .[0].name, failed: true, accurate: false} else
    map(.seconds) as $times
    | {name: .[0].name,
       median: ($times | median), least: ($times | min), most: ($times | max),
       factorizations: (map(.factorizations) | max),
       solves: (map(.solves) | max),
       megabytes: (map(.megabytes) | max),
       found: (map(.eigenvalues | length) | min),
       error: ([.[].eigenvalues[].backward_error] | max // 1),
       difference: (map(.reference as $reference | .eigenvalues as $found
                        | ($found | distance_to($reference)),
                          ($reference[:.wanted] | distance_to($found + ($found | map(.im |= -.)))))
                    | max)}
    + {wanted: (.[0] | .reference[:.wanted] | length)}
    | .accurate = (.found >= .wanted and .error <= largest_backward_error
                   and .difference <= largest_value_error)
  end;

# In the order in which they ran. A ratio is a contender's time over that of the first.
def cases:
  groups(.case)
  | map({name: .[0].case, rows: (groups(.name) | map(summary))}
        | .rows[0] as $first
        | .rows[] |= if .accurate and $first.accurate then .ratio = .median / $first.median else . end);

def ratio: if .ratio then .ratio | digits(3) elif .accurate then "-" else "INACCURATE" end;

def every_solver:
  ["case", "solver", "median s", "range s", "ratio", "LUs", "solves", "peak MB", "backward", "value"],
  (cases[] | .name as $case | .rows[]
   | if .failed then [$case, .name, "FAILED"] else
       [$case, .name, (.median | digits(3)), "\(.least | digits(3))-\(.most | digits(3))", ratio,
        .factorizations, .solves, (.megabytes | round), (.error, .difference | scientific)] end);

def fastest_peers:
  ["case", "rakes s", "LUs", "solves", "fastest accurate peer", "ratio", "LUs", "solves",
   "failed or inaccurate"],
  (cases[] | (.rows[1:] | map(select(.ratio)) | min_by(.ratio) // {}) as $peer
   | [.name, (.rows[0] | (.median // 0 | digits(3)), .factorizations, .solves),
      ($peer | .name, ratio, .factorizations, .solves),
      (.rows | map(select(.accurate | not).name) | join(" "))]);

# The rows of many cases would be too many to read.
def table: if cases | length > 4 then fastest_peers else every_solver end;
