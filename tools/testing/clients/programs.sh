# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# One test_NAME for each program. The options are those of Documentation/using/programs.rst.

# The first three of SMPTE's bars: grey, yellow and cyan at 75%.
shows_bars() {
	observe 0 1 &&
		[ "$(pixel 4 4), $(pixel 24 4), $(pixel 44 4)" = "192 192 192, 192 192 0, 0 192 192" ]
}

# Prints the ID of the first object of a kind that modetest lists.
object_id() {
	modetest -M dpled | sed -n "/^$1:/{n;n;p}" | cut -f 1
}

# modetest ends when its input does.
modetest_shows_bars() {
	start bash -c 'sleep infinity | modetest -M dpled "$@"' - \
		-s "$(object_id Connectors)@$(object_id CRTCs):128x64" "$@"
	eventually shows_bars
}

modetest_atomic() {
	modetest_shows_bars -a -P "$(object_id Planes)@$(object_id CRTCs):128x64" -F smpte,smpte
}

test_modetest() {
	check "modetest, legacy" modetest_shows_bars
	check "modetest, atomic" modetest_atomic
}

shows_noise() {
	observe 0 1 && cmp seen.0.ppm noise.ppm
}

plays_noise() {
	start "$@"
	eventually shows_noise
}

# Scaled to fit, which leaves black at the sides.
shows_orange() {
	observe 0 1 && [ "$(pixel 2 32)" = "0 0 0" ] &&
		pixel 64 32 | awk '{ exit ($1 - 192) ^ 2 + ($2 - 96) ^ 2 + ($3 - 32) ^ 2 > 100 }'
}

plays_orange() {
	start "$@"
	eventually shows_orange
}

# Blue is full in every picture of the counting video, and red is the picture's number.
# usage: has_played DISPLAY PICTURES
has_played() {
	observe "$1" 1 && awk -v least="$2" 'END { exit !($4 == 255 && $2 >= least) }' "frames.$1"
}

# At the helper's own 20 flushes a second, two frames in three would be repeats.
changes_every_frame() {
	observe 0 121
	awk '
		NR == 1 { began = $1 }
		NR > 1 { fresh += $2 != last }
		{ last = $2; ended = $1 }
		END {
			rate = fresh * 1e6 / (ended - began)
			good = fresh == NR - 1 && rate > 59.9
			printf "%s%d of %d frames have a new picture, %.1f a second\n",
				good ? "# " : "", fresh, NR - 1, rate
			exit !good
		}' frames.0
}

# The video is faster than the display, so that a repeated picture cannot be the player's fault.
fbdev_rate() {
	start ffmpeg -v error -re -stream_loop -1 -f rawvideo -pix_fmt bgra -s 64x16 -r 120 \
		-threads 1 -i count.raw -filter_threads 1 -threads 1 -f fbdev /dev/fb0
	eventually has_played 0 0
	changes_every_frame
}

test_ffmpeg() {
	check "ffmpeg to fbdev" plays_noise \
		ffmpeg -v error -re -loop 1 -i noise.png -pix_fmt bgra -f fbdev /dev/fb0
	tap_check "video through mapped fbdev reaches the mode's rate" \
		run_on_panel "size=64x16 dclk=1000000" fbdev_rate
}

test_kmssink() {
	local pipeline=(gst-launch-1.0 -q filesrc location=noise.png ! pngdec ! imagefreeze !
		videoconvert ! videoscale ! 'video/x-raw,width=128,height=64' !
		kmssink driver-name=dpled)

	check "GStreamer's kmssink" plays_noise "${pipeline[@]}"
	check "GStreamer's kmssink, setting the mode" plays_noise "${pipeline[@]}" \
		force-modesetting=true
	check "GStreamer's kmssink, with a video" plays_orange gst-launch-1.0 -q \
		filesrc location=orange.mov ! decodebin ! videoconvert ! videoscale ! \
		video/x-raw,width=128,height=64,pixel-aspect-ratio=1/1 ! kmssink driver-name=dpled
}

# usage: play_half DISPLAY CROP OPTION...
play_half() {
	start "$BUILD/dpled-sync" "${@:3}" filesrc location=count.mov ! decodebin ! \
		videocrop "$2" ! videoconvert ! kmssink fd=3 skip-vsync=true 3<>"/dev/dri/card$1"
}

# From the first picture that the follower shows.
halves_agree() {
	awk '
		NR == FNR { time[++n] = $1; number[n] = $2; wrong += $3 != 0; next }
		$4 != 255 && !total { next }
		{ wrong += $3 != 64; while (i < n && time[i + 1] <= $1) i++ }
		i && i < n {
			apart = (number[i] - $2 + 256) % 256
			near += apart <= 1 || apart == 255; same += !apart; total++; seen[$2]
		}
		END {
			for (frame in seen) frames++
			good = !wrong && frames >= 50 && near == total
			printf "%s%d of %d within one frame, %d the same; %d video frames\n",
				good ? "# " : "", near, total, same, frames
			exit !good
		}' frames.0 frames.1
}

# The follower starts at least two seconds into the video, so only the clock can line them up.
two_hosts() {
	local left right

	ip link set lo up
	play_half 0 right=64 --lead 127.0.0.1 --delay 0
	eventually has_played 0 50
	observe 0 150 &
	left=$!
	observe 1 150 &
	right=$!
	# An emulator that joins late needs that long to learn the registers.
	sleep 1
	play_half 1 left=64 --follow 127.0.0.1
	wait $left
	wait $right
	halves_agree
}

test_sync() {
	tap_check "two pipelines on a network clock show the same frame" \
		run_on_panel "size=64x32 dclk=1000000 fps=30 displays=2" two_hosts
}

test_mpv() {
	local mpv=(mpv --no-config --msg-level=all=warn --vo=drm --drm-device=/dev/dri/card0)

	check "mpv --vo=drm" plays_noise "${mpv[@]}" --image-display-duration=inf noise.png
	check "mpv --vo=drm, with a video" plays_orange "${mpv[@]}" orange.mov
}

test_sdl() {
	check "ffplay, an SDL2 program, on software rendering" plays_noise \
		env SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX=0 ffplay -v warning -an -fs noise.png
}

# A lit face in the middle of a grey ground, which is not as it was last time.
cube_turns() {
	[ ! -f seen.0.ppm ] || mv seen.0.ppm before.ppm
	observe 0 1 && [[ $(pixel 0 0) =~ ^12[78]\ 12[78]\ 12[78]$ ]] &&
		[ "$(pixel 64 32)" != "$(pixel 0 0)" ] && ! cmp -s seen.0.ppm before.ppm
}

spins_cube() {
	start bash -c 'sleep infinity | kmscube -D /dev/dri/card0'
	eventually cube_turns
	eventually cube_turns
}

test_kmscube() {
	check "kmscube on software rendering" spins_cube
}

weston_desktop() {
	cat >weston.ini <<-EOF
		[core]
		idle-time=0
		require-input=false
		[shell]
		background-image=$PWD/noise.png
		background-type=tile
		panel-position=none
	EOF
	mkdir -p /run/udev/rules.d
	cp "$TOP/tools/dpledctl/90-dpled.rules" /run/udev/rules.d
	udevadm test /sys/class/drm/card0 2>/dev/null | grep -x ID_SEAT=seat-wall

	# Weston needs this from version 11 on.
	start env SEATD_VTBOUND=0 seatd
	eventually test -S /run/seatd.sock
	plays_noise weston --backend=drm-backend.so --seat=seat-wall --use-pixman \
		--config="$PWD/weston.ini"
}

test_weston() {
	check "Weston with pixman" weston_desktop
}

# With no cursor plane the server must draw the pointer, which starts in the middle.
shows_noise_and_pointer() {
	observe 0 1 && { cmp -l seen.0.ppm noise.ppm || true; } | awk -v header=14 '
		{ at = int(($1 - 1 - header) / 3); x = at % 128 - 64; y = int(at / 128) - 32 }
		x * x > 16 * 16 || y * y > 16 * 16 { stray++ }
		END { exit stray || !NR }'
}

xorg_desktop() {
	cat >xorg.conf <<-EOF
		Section "Device"
			Identifier "wall"
			Driver "modesetting"
			Option "kmsdev" "/dev/dri/card0"
			Option "AccelMethod" "none"
		EndSection
	EOF
	rm -f display
	start Xorg -config "$PWD/xorg.conf" -logfile "$PWD/xorg.log" -nolisten tcp -nolisten unix \
		-retro -sharevts -novtswitch -noreset -displayfd 3 3>display
	eventually test -s display
	start xwud -display ":$(<display)" -geometry +0+0 -raw -in noise.xwd
	eventually shows_noise_and_pointer
}

test_xorg() {
	check "Xorg's modesetting driver, with a software pointer" xorg_desktop
}
