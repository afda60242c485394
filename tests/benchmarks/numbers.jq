# Statistics and rounding for the tables.

def median: sort | (.[(length - 1) / 2 | floor] + .[length / 2 | floor]) / 2;

def digits($count):
  if . == 0 then 0
  else pow(10; $count - 1 - (fabs | log10 | floor)) as $scale | (. * $scale | round) / $scale end;

def scientific:
  if . == 0 then "0"
  else (digits(2) | log10 | floor) as $power | "\(. / pow(10; $power) | digits(2))e\($power)" end;

# Groups that keep the order in which they first came.
def groups(key):
  to_entries | group_by(.value | key) | sort_by(.[0].key) | map(map(.value));
