daemon_sources += files(
  'item.c',
  'item_list.c',
  'query.c',
  'rotation.c',
  'schedule.c',
  'schedule_describe.c',
  'schedule_text.c',
  'settings.c',
  'stage.c',
)
