daemon_sources += files(
  'catalogue.c',
  'feed.c',
  'flash.c',
  'palette.c',
  'player.c',
  'queue.c',
  'selftest.c',
  'sequence.c',
  'wipe.c',
)
