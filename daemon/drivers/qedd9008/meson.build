daemon_sources += files(
  'commands.c',
  'qedd9008.c',
  'wall.c',
)
