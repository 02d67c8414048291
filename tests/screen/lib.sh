# shellcheck shell=bash
# Drives the real program in tmux. Tests wait for what the screen shows, never for time to pass.
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

export LSAN_OPTIONS=suppressions=$tests/screen/leaks.supp:print_suppressions=0

terminal() {
    tmux -u -S "$scratch/tmux" -f /dev/null "$@"
}

screen() {
    terminal capture-pane -p
}

# eventually COMMAND...: retries it for up to twenty seconds.
eventually() {
    local deadline=$((SECONDS + ${NBEDIT_PATIENCE:-20}))
    until "$@" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || fail "gave up waiting for: $*"$'\n'"$(screen)"
        sleep 0.02
    done
}

shows() {
    [[ $(screen) =~ $1 ]]
}

shows_no() {
    ! shows "$1"
}

# sees REGEX...: waits for each. In them, a space stands for any number of spaces.
sees() {
    for pattern in "$@"; do
        eventually shows "${pattern// / +}"
    done
}

sees_no() {
    eventually shows_no "${1// / +}"
}

# A key right after Esc would be a Meta key, so a sequence that means nothing comes between.
after_escape=$'\e[I'

keys() {
    for key in "$@"; do
        terminal send-keys -- "$key"
        [ "$key" != Escape ] || terminal send-keys -l "$after_escape"
    done
}

# line TEXT: types it, then Enter.
line() {
    terminal send-keys -l -- "$1"
    keys Enter
}

# A shell with job control, so that suspending and the state after an exit can be seen.
open_terminal() {
    needs tmux
    [ -e "$HOME/.libao" ] || echo default_driver=null >"$HOME/.libao" # tests make no sound
    trap 'terminal kill-server 2>/dev/null || true' EXIT
    terminal new-session -d -x "${columns:-80}" -y "${rows:-24}" "PS1='$ ' exec bash --norc --noprofile +o history" \; \
        set -g status off
    sees '\$'
}

# start COMMAND...: runs it in a new terminal; "exit status N" appears when it ends.
start() {
    open_terminal
    again "$@"
}

again() {
    line "clear; $*; echo exit status \$?"
}

quits() {
    keys "$@"
    sees 'exit status 0'
}

# The nbedit that runs in the terminal.
editor_process() {
    pgrep -x nbedit -P "$(terminal display -p '#{pane_pid}')"
}

# click COLUMN ROW, from 1.
click() {
    terminal send-keys -l $'\e'"[<0;$1;$2M"$'\e'"[<0;$1;$2m"
}
