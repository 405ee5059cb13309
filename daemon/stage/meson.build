daemon_sources += files(
  'item.c',
  'item_list.c',
  'query.c',
  'schedule.c',
  'settings.c',
  'stage.c',
)
