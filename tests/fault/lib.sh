# shellcheck shell=bash
# For tests in which each write or allocation of a command goes wrong in turn.
. "$(dirname "$0")/../lib.sh"

# each_fault KIND FILE COMMANDS PROBE: the probe must always print what it did before, or after.
# The loop starts few processes, as it runs some thousand times.
each_fault() {
    local kind=$1 file=w/$2 commands=$3 probe=$4 step=$fault_step status n
    [ "$kind" != starve ] || step=$long_step
    shopt -s globstar nullglob
    cp -R w pristine
    nbedit "$file" -c "$probe" >old
    nbedit "$file" -c "$commands" 2>/dev/null
    nbedit "$file" -c "$probe" >new
    ! cmp -s old new || fail "the commands changed nothing"
    for ((n = 1; ; n += step)); do
        rm -rf w "$XDG_STATE_HOME"
        cp -R pristine w
        status=0
        NBEDIT_FAULT="$kind $n" "$build/tests/fault/nbedit" -j 1 "$file" -c "$commands" 2>errors || status=$?
        [[ $(<errors) == *FAULT* ]] || break
        nbedit "$file" -c "$probe" >now
        case $kind:$status in
        *:0) cmp now new || fail "$kind $n: it succeeded without the change" ;;
        kill:137 | fail:2 | starve:2) cmp -s now old || cmp now new || fail "$kind $n: neither old nor new" ;;
        *) fail "$kind $n: exit status $status: $(<errors)" ;;
        esac
        local hidden=(w/**/.[!.]*)
        [ "$kind" = kill ] || same "$kind $n: " "$kind $n: ${hidden[*]}"
    done
    [ "$n" -gt 5 ] || fail "only $n faults were made"
    rm -rf w
    mv pristine w
}
