daemon_sources += files(
  'emulator.c',
  'flash.c',
  'output.c',
  'player.c',
  'rewrite.c',
  'ticker.c',
  'wipe.c',
)
