daemon_sources += files(
  'emulator.c',
  'flash.c',
  'output.c',
  'player.c',
  'wipe.c',
)
