# shellcheck shell=bash
# Sourced by each *.test, which defines functions named test_* and ends with run_tests.
# Each runs in an empty folder of its own under `set -e`, with nbedit on the PATH.

tests=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
source_tree=$(dirname "$tests")
build=${NBEDIT_BUILD:-$source_tree/build}
corpus=${NBEDIT_CORPUS:-}
export long_step=${NBEDIT_FAULT_STEP:-3} # for the longest sweeps; NBEDIT_FAULT_STEP=1 makes every fault
export fault_step=${NBEDIT_FAULT_STEP:-1} # for a slow build, the long sweeps make only every nth fault
export PATH=$build:$PATH LC_ALL=C.UTF-8
unset NO_COLOR VISUAL EDITOR TMUX INPUTRC

fail() {
    printf '%s\n' "$*" >&2
    exit 1
}

skip() {
    echo "$*" >"$scratch/skipped"
    exit 0
}

needs() {
    for tool in "$@"; do
        command -v "$tool" >/dev/null || skip "$tool is not installed"
    done
}

needs_corpus() {
    [ -n "$corpus" ] || skip "NBEDIT_CORPUS is not set"
}

needs_feature() {
    grep -q "define $1 1" "$build/config.h" || skip "built without $1"
}

# same EXPECTED ACTUAL
same() {
    [ "$1" = "$2" ] || fail "expected: $1"$'\n'"     got: $2"
}

# has TEXT PART
has() {
    [[ $1 == *"$2"* ]] || fail "expected to find: $2"$'\n'"in: $1"
}

lacks() {
    [[ $1 != *"$2"* ]] || fail "did not expect: $2"$'\n'"in: $1"
}

# exits STATUS COMMAND...: leaves what it printed in $out and $err.
exits() {
    local wanted=$1 status=0
    shift
    "$@" >"$scratch/out" 2>"$scratch/err" || status=$?
    out=$(tr -d '\0' <"$scratch/out")
    err=$(<"$scratch/err")
    [ "$status" = "$wanted" ] || fail "$*: exit status $status, not $wanted"$'\n'"$out"$'\n'"$err"
}

# gives EXPECTED FILE COMMANDS
gives() {
    exits 0 nbedit "$2" -c "$3"
    same "$1" "$out"
}

# refuses PART-OF-MESSAGE FILE COMMANDS
refuses() {
    exits 2 nbedit "$2" -c "$3"
    has "$err" "$1"
}

# from_hex FILE HEX...
from_hex() {
    local file=$1
    shift
    printf '%b' "$(printf '%s' "$*" | tr -d ' ' | sed 's/../\\x&/g')" >"$file"
}

hex() {
    od -An -v -tx1 "$@" | tr -d ' \n'
}

# make_nbt FILE SNBT [SAVE OPTION...]
make_nbt() {
    printf '%s' "$2" | nbedit --format snbt - -c "save --format nbt ${*:3} $1"
}

# make_song FILE COMMANDS
make_song() {
    nbedit --new nbs "$1" -c "$2; save" 2>/dev/null
}

# make_region FILE X,Z=SNBT...
make_region() {
    local file=$1 chunk
    shift
    mkdir -p "$(dirname "$file")"
    : >"$file"
    for chunk in "$@"; do
        nbedit --no-backup "$file" -c "add ${chunk%%=*} ${chunk#*=}; save"
    done
}

# make_land FILE X,Z...: chunks of 1.21 with stone from height 0 to 15.
make_land() {
    local file=$1 at chunks=()
    shift
    for at in "$@"; do
        chunks+=("$at={DataVersion:3953,xPos:${at%,*},zPos:${at#*,},yPos:0,Status:\"minecraft:full\",isLightOn:1b,Heightmaps:{},
            sections:[{Y:0b,SkyLight:[B;1],block_states:{palette:[{Name:\"minecraft:stone\"}]},biomes:{palette:[\"minecraft:desert\"]}}]}")
    done
    make_region "$file" "${chunks[@]}"
}

# make_bedrock_world FOLDER [KEYS]: a player, and for every ten keys a chunk with a cow and a chest.
make_bedrock_world() {
    "$build/tests/bench/bedrock" "$1" "${2:-120}" >/dev/null
    rm -f "$1/level.dat"
    XDG_STATE_HOME=$scratch/unused make_nbt "$1/level.dat" '{LevelName:"b"}' --header 10
}

sample() {
    cp "$source_tree/data/$1" "${2:-$1}"
    chmod u+w "${2:-$1}"
}

# from_corpus PATH [NAME]
from_corpus() {
    needs_corpus
    cp -R "$corpus/$1" "${2:-.}"
    chmod -R u+w .
}

# info_of FILE KEY
info_of() {
    nbedit "$1" -c info 2>/dev/null | sed -n "s/^$2: //p"
}

# Bytes that do not compress, and are the same every time.
noise() {
    LC_ALL=C awk -v size="$1" 'BEGIN { srand(1); while (size-- > 0) printf "%c", 1 + int(rand() * 255) }'
}

# `set -e` does not see a failure inside "$(...)" that is an argument, so each one leaves a file.
note_failure() {
    echo "failed at line $1: $2" >>"$scratch/failures"
}

# Reports go to files, so that they count even where the status and the messages are not looked at.
watch_sanitizers() {
    local options=exitcode=97:log_path=$scratch/sanitizer
    export ASAN_OPTIONS=$options UBSAN_OPTIONS=$options TSAN_OPTIONS=$options:halt_on_error=1
}

# state_of FOLDER: every name in it, with its mode, its owner and a sum of its bytes.
state_of() {
    (cd "$1" && find . -printf '%p %m %U %n\n' -type f -exec cksum {} + | sort)
}

# Root may read and write anywhere, unless it gives that up.
as_a_user() {
    local rights=-dac_override,-dac_read_search
    if [ "$(id -u)" = 0 ]; then setpriv --bounding-set=$rights --inh-caps=$rights "$@"; else "$@"; fi
}

# with_mounts FUNCTION: runs it where its mounts are its own.
with_mounts() {
    unshare --mount mount -t tmpfs none "$PWD" 2>/dev/null || skip "cannot mount here"
    unshare --mount bash -e -o pipefail -c "$(declare -f; declare -p scratch source_tree build); $1"
}

run_tests() {
    local name number=0 status report temporary=${TMPDIR:-/tmp}
    for name in $(compgen -A function test_); do
        [[ $name == *"${NBEDIT_ONLY:-}"* ]] || continue
        scratch=$(mktemp -d "$temporary/nbedit-XXXXXX")
        export HOME=$scratch XDG_STATE_HOME=$scratch/state XDG_CONFIG_HOME=$scratch/config TMPDIR=$scratch
        mkdir "$scratch/work"
        (
            set -eE -o pipefail
            trap 'note_failure "$LINENO" "$BASH_COMMAND"' ERR
            watch_sanitizers
            cd "$scratch/work"
            "$name"
        ) </dev/null >"$scratch/log" 2>&1
        status=$?
        for report in "$scratch/failures" "$scratch"/sanitizer.*; do
            [ ! -e "$report" ] || { status=1 && cat "$report" >>"$scratch/log"; }
        done
        number=$((number + 1))
        if [ "$status" != 0 ]; then
            echo "not ok $number - ${name#test_}"
            sed 's/^/# /' "$scratch/log" | tail -n 60
        elif [ -f "$scratch/skipped" ]; then
            echo "ok $number - ${name#test_} # SKIP $(<"$scratch/skipped")"
        else
            echo "ok $number - ${name#test_}"
        fi
        chmod -R u+rwx "$scratch"
        rm -rf "$scratch"
    done
    echo "# took $SECONDS s"
    echo "1..$number"
}
