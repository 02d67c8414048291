# shellcheck shell=bash
# Runs the readers that other people wrote.
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

js() {
    node "$tests/interop/$1.js" "${@:2}"
}

needs_readers() {
    needs node
    [ -d "$tests/interop/node_modules" ] || skip "run npm ci in tests/interop"
}
