daemon_sources += files(
  'emulator.c',
  'flash.c',
  'player.c',
  'wipe.c',
)
