# Comparisons of JSON results.

def is_near($value; $within): hypot(.re - $value.re; .im - $value.im) <= $within;

# Every value of the input has a neighbour among $values.
def are_among($values; $within): all(.[]; . as $z | any($values[]; is_near($z; $within)));

# The same eigenvalues. A verdict may list more or fewer, as long as the same one leads.
def has_values_of($other):
  if .verdict then
    (.eigenvalues[0] | .im |= fabs) | is_near($other.eigenvalues[0] | .im |= fabs; 1e-7)
  else
    .eigenvalues as $found
    | ($found | length) == ($other.eigenvalues | length)
      and ($found | are_among($other.eigenvalues; 1e-7))
      and ($other.eigenvalues | are_among($found; 1e-7))
  end;

def answers_as($other):
  .status == $other.status and .verdict == $other.verdict and .n == $other.n
  and .coverage.requested == $other.coverage.requested
  and (.coverage.certified or ($other.coverage.certified | not))
  and has_values_of($other);

# The same keys with the same types, and perhaps more. What one of them leaves null, or lists
# nothing for, is not compared.
def has_keys_of($other):
  if . == null or $other == null then true
  elif type != ($other | type) then false
  elif type == "array" then all(.[]; has_keys_of($other[0]))
  elif type == "object" then
    . as $object
    | all($other | to_entries[]; . as {$key, $value}
          | $object | has($key) and (.[$key] | has_keys_of($value)))
  else true
  end;
