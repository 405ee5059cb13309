daemon_sources += files(
  'item.c',
  'roster.c',
  'schedule.c',
  'stage.c',
)
