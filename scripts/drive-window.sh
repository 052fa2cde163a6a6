# Shared by the scripts that drive the real window. Source it from bash.
# It starts an X server of its own, and makes a scratch folder, $scratch, that is removed at the end.

scratch=$(mktemp -d)
window_pid=
Xvfb -displayfd 3 -noreset -screen 0 1920x1200x24 3>"$scratch/display" 2>"$scratch/xvfb.log" &
server_pid=$!
# A script that starts more than the window defines this again.
stop_helpers() { :; }
trap 'close_window; stop_helpers; kill "$server_pid" 2>/dev/null; rm -rf "$scratch"' EXIT

fail() {
    echo "$0: $1" >&2
    cat "$scratch"/*.log >&2
    exit 1
}

# wait_for WHAT COMMAND...: repeats the command until it succeeds, for two minutes at most.
wait_for() {
    local what=$1 deadline=$((SECONDS + 120))
    shift
    until "$@"; do
        ((SECONDS < deadline)) || fail "gave up waiting for $what"
        [[ -z $window_pid ]] || kill -0 "$window_pid" 2>/dev/null || fail "the window died before $what"
        sleep 0.2
    done
}

find_window() {
    window=$(xdotool search --onlyvisible --name "$1" 2>/dev/null | head -n 1)
    [[ -n $window ]]
}

# open_window BINARY WIDTH HEIGHT [FILE]: with fresh preferences, and with no file dialog to be found.
open_window() {
    env -i DISPLAY="$DISPLAY" HOME="$(mktemp -d -p "$scratch")" PATH="$scratch" DBUS_SESSION_BUS_ADDRESS=disabled: \
        WINIT_X11_SCALE_FACTOR="${scale:-1}" "$1" "${@:4}" 2>"$scratch/window.log" &
    window_pid=$!
    wait_for "the window" find_window hyperlens
    xdotool windowmove "$window" 0 0 windowsize "$window" "$2" "$3" windowfocus "$window" mousemove 1919 1199
}

close_window() {
    if [[ -n $window_pid ]]; then
        kill "$window_pid" 2>/dev/null || true
        wait "$window_pid" 2>/dev/null || true
    fi
    window_pid=
}

cpu_ticks() {
    awk '{ print $14 + $15 }' "/proc/$window_pid/stat"
}

is_idle() {
    local before
    before=$(cpu_ticks)
    sleep 1
    [[ $(cpu_ticks) == "$before" ]]
}

# Waits until the program has used no CPU for a second: its work is done, and it has stopped repainting.
settle() {
    wait_for "the window to fall idle" is_idle
}

click() {
    xdotool mousemove "$1" "$2" sleep 0.3 click 1 sleep 0.3
}

# answer_path PATH: replaces the text of the path field, and confirms it.
answer_path() {
    settle
    xdotool key ctrl+a type --delay 2 "$1"
    settle
    xdotool key Return
}

wait_for "the X server" test -s "$scratch/display"
DISPLAY=:$(<"$scratch/display")
export DISPLAY
