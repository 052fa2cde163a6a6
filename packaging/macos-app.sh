#!/usr/bin/env bash
# Wraps a binary as hyperlens.app, on macOS. The app is signed for no one, so it is not notarised.
# Usage: packaging/macos-app.sh BINARY FOLDER
set -euo pipefail
binary=$1
app=$2/hyperlens.app
version=$("$binary" --version | cut -d ' ' -f 2)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir -p "$app/Contents/MacOS" "$app/Contents/Resources"
cp "$binary" "$app/Contents/MacOS/hyperlens"
"$binary" --quiet render sample:us-flights --theme dark --no-labels --no-regions --width 512 -o "$scratch/disk.png"
sips --resampleHeightWidthMax 512 --padToHeightWidth 512 512 "$scratch/disk.png" --out "$scratch/square.png"
sips --setProperty format icns "$scratch/square.png" --out "$app/Contents/Resources/hyperlens.icns"

# It claims no type of file, as winit does not pass on the files that Finder opens.
cat >"$app/Contents/Info.plist" <<PLIST
<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
    <key>CFBundleExecutable</key><string>hyperlens</string>
    <key>CFBundleIconFile</key><string>hyperlens</string>
    <key>CFBundleIdentifier</key><string>hyperlens.window</string>
    <key>CFBundleName</key><string>hyperlens</string>
    <key>CFBundlePackageType</key><string>APPL</string>
    <key>CFBundleShortVersionString</key><string>$version</string>
    <key>CFBundleVersion</key><string>$version</string>
    <key>LSMinimumSystemVersion</key><string>11.0</string>
    <key>NSHighResolutionCapable</key><true/>
</dict>
</plist>
PLIST
plutil -lint "$app/Contents/Info.plist"
codesign --force --sign - "$app"
