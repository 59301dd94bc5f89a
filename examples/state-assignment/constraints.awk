# Prints the constraints for codes of `bits` bits, and at most `most` codes in all if that is set.
# The variable STATE@CODE says that the state has the code.

function state(name) {
  if (!(name in number)) {
    number[name] = ++states
    name_of[states] = name
  }
  return number[name]
}

function has(s, code,    text, bit) {
  for (bit = 1; bit < codes; bit *= 2) text = int(code / bit) % 2 text
  return "\"" name_of[s] "@" text "\""
}

function any_state(code,    s, list) {
  for (s = 1; s <= states; s++) list = list ", " has(s, code)
  return list
}

function any_neighbour(s, code,    bit, list) {
  for (bit = 1; bit < codes; bit *= 2)
    list = list " | " has(s, int(code / bit) % 2 ? code - bit : code + bit)
  return substr(list, 4)
}

function refuse(cause) {
  print "assign.sh: " cause > "/dev/stderr"
  failed = 1
  exit 2
}

/^[ \t]*(#|$)/ { next }
NF != 2 || /["=]/ { refuse("line " NR ": expected FROM TO, two names without \" or =") }
{
  s = state($1)
  t = state($2)
  if (s != t) {
    from[++edges] = s
    to[edges] = t
  }
}

END {
  if (failed) exit 2
  if (!edges) refuse("the graph has no transition between two states")
  codes = 2 ^ bits
  for (code = 0; code < codes; code++) {
    print "atmost(1" any_state(code) ")"
    all = all any_state(code)
  }
  for (s = 1; s <= states; s++) {
    for (code = 0; code < codes; code++) printf "%s%s", code ? " | " : "", has(s, code)
    print ""
  }
  for (e = 1; e <= edges; e++)
    for (code = 0; code < codes; code++) print has(from[e], code) " -> " any_neighbour(to[e], code)

  # Flipping or exchanging bits keeps an assignment valid, so the first transition can be fixed.
  print has(from[1], 0) " & " has(to[1], 1)
  if (most != "") print "atmost(" most all ")"
}
