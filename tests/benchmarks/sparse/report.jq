# From the contenders' lines of JSON, slurped, to one row of tab-separated columns for each.
# The first line is the reference for the values. Times are compared with the next contender's.

def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;
def digits($count):
  if . == 0 then 0 else pow(10; $count - 1 - (log10 | floor)) as $scale | (. * $scale | round) / $scale end;
def scientific:
  if . == 0 then "0" else (log10 | floor) as $power | "\(. / pow(10; $power) | digits(2))e\($power)" end;

# How far the worst of these values is from the nearest of the others, over max(1, |value|).
def distance_to($others):
  [.[] | . as $value | [$others[] | hypot(.re - $value.re; .im - $value.im)]
       | (min // 1) / ([1, hypot($value.re; $value.im)] | max)]
  | max // 1;

# One list may be longer, since not every solver keeps a conjugate pair together.
def difference($others):
  . as $own
  | if length <= ($others | length) then distance_to($others) else $others | distance_to($own) end;

def summary($reference):
  map(.seconds) as $times
  | {name: .[0].name,
     median: ($times | median), least: ($times | min), most: ($times | max),
     factorizations: (map(.factorizations) | max),
     solves: (map(.solves) | max),
     megabytes: (map(.megabytes) | max),
     found: (map(.eigenvalues | length) | min),
     error: ([.[].eigenvalues[].backward_error] | max // 1),
     difference: (map(.eigenvalues | difference($reference)) | max)}
  | .accurate = (.found >= $nev and .error <= $tol and .difference <= $agreement);

.[0].eigenvalues as $reference
| [.[1:] | group_by(.position)[] | summary($reference)]
| .[0] as $first
| ["solver", "median s", "range s", "ratio", "factorisations", "solves", "peak MB", "found",
   "backward error", "value error"],
  (.[] | [.name, (.median | digits(3)), "\(.least | digits(3))-\(.most | digits(3))",
          (if .accurate | not then "INACCURATE"
           elif $first.accurate then .median / $first.median | digits(3)
           else "-" end),
          .factorizations, .solves, (.megabytes | round), .found,
          (.error | scientific), (.difference | scientific)])
| @tsv
