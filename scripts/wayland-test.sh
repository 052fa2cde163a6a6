#!/usr/bin/env bash
# Drives the window as a Wayland client: pastes a copied file, exports, and checks that against the command line.
# Usage: scripts/wayland-test.sh BINARY [SCREENSHOT]
# weston runs inside Xvfb, so that xdotool can type. Like GNOME's compositor, it draws no frames.
set -euo pipefail
binary=$(realpath "${1:?give the path of the hyperlens binary}")
source "$(dirname "$0")/drive-window.sh"

"$binary" generate --quiet --nodes 400 -o "$scratch/my pairs.csv"
"$binary" predict --quiet "$scratch/my pairs.csv" --top 100 -o "$scratch/expected.csv"

export XDG_RUNTIME_DIR=$scratch WAYLAND_DISPLAY=wayland-test
weston --backend=x11-backend.so --use-pixman --width=1500 --height=950 --socket="$WAYLAND_DISPLAY" --no-config \
    --idle-time=0 >"$scratch/weston.log" 2>&1 &
weston_pid=$!
# weston would spin for ever once its X server is gone.
stop_helpers() {
    kill "$weston_pid" 2>/dev/null || true
    wait "$weston_pid" || true
}
wait_for "weston" grep -q "launching.*desktop-shell" "$scratch/weston.log"
window=$(sed -n 's/.*window id //p' "$scratch/weston.log")
# Without this pause weston 10 sometimes crashes, probably because its shell is still starting.
xdotool windowfocus "$window" mousemove 5 900 sleep 3
wl-copy "file://$scratch/my%20pairs.csv" 2>"$scratch/copy.log"

env -i XDG_RUNTIME_DIR="$scratch" WAYLAND_DISPLAY="$WAYLAND_DISPLAY" HOME="$scratch" PATH="$scratch" \
    DBUS_SESSION_BUS_ADDRESS=disabled: "$binary" 2>"$scratch/window.log" &
window_pid=$!
settle
xdotool key ctrl+v
settle
xdotool key ctrl+e
answer_path "$scratch/exported.csv"
wait_for "the export" test -s "$scratch/exported.csv"
cmp "$scratch/exported.csv" "$scratch/expected.csv" || fail "the window and the command line disagree"
settle
[[ -z ${2:-} ]] || import -window "$window" "$2"
echo "Under Wayland, the window opened a pasted file and exported the same 100 predictions as the command line."
