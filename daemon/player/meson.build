daemon_sources += files(
  'emulator.c',
  'flash.c',
  'output.c',
  'place.c',
  'player.c',
  'rewrite.c',
  'ticker.c',
  'wipe.c',
)
