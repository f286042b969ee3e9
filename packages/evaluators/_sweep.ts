/**
 * Reads lines of `PID PARENT GROUP SESSION` and of `PID marked`, and prints the processes that are marked or among
 * `roots`, with all whose parent, group or session is one of those.
 */
const CLOSURE = `
  BEGIN { split(roots, list); for (k in list) ours[list[k]] = 1 }
  $1 !~ /^[0-9]+$/ || $1 < 2 { next }
  $2 == "marked" { ours[$1] = 1; next }
  { parent[$1] = $2; group[$1] = $3; session[$1] = $4 }
  END {
    do {
      grew = 0
      for (p in parent) {
        if (!(p in ours) && (parent[p] in ours || group[p] in ours || session[p] in ours)) { ours[p] = 1; grew = 1 }
      }
    } while (grew)
    for (p in parent) if (p in ours) print p
  }`;

/** Linux may have no `ps`, and macOS has no /proc. */
const LIST = `
  if [ -r /proc/self/stat ]; then
    cat /proc/[0-9]*/stat | awk '{ pid = $1 } sub(/^.*\\) /, "") && NF > 20 { print pid, $2, $3, $4 }'
    grep -lF "$(printf '%s=\\n' $marks)" /proc/[0-9]*/environ | awk -F/ '{ print $3, "marked" }'
  else
    { ps -AEww -o pid= -o ppid= -o pgid= -o command= || ps -A -o pid= -o ppid= -o pgid=; } | awk -v marks="$marks" '
      BEGIN { split(marks, list) }
      { print $1, $2, $3, $3; for (k in list) if (index($0, " " list[k] "=")) print $1, "marked" }'
  fi`;

/** Processes are stopped as they are found, so the search settles unless some cannot be signalled. */
const MOST_ROUNDS = 10;

/**
 * Shell code that kills the processes given as its arguments, each as `PID:MARK`, with all that they started. MARK is
 * an environment variable that those inherit, which finds them after they have left the group and lost their parent.
 * It is shell code since it must also run after we are killed, and where Deno's permissions hide /proc from us.
 */
export const SWEEP: string = `
  [ $# -gt 0 ] || exit 0
  PATH=/usr/bin:/bin:$PATH roots= groups= marks= found=
  for child; do roots="$roots \${child%:*}" groups="$groups -\${child%:*}" marks="$marks \${child#*:}"; done
  list() { ${LIST}
  }
  round=0
  while [ $((round += 1)) -le ${MOST_ROUNDS} ]; do
    before=$found
    found=$(list | awk -v roots="$roots $(echo $before)" '${CLOSURE}' | sort)
    [ "$found" != "$before" ] || break
    kill -s STOP $found
  done
  for target in $found $groups; do kill -s KILL -- "$target"; done`;
