daemon_sources += files('folder.c', 'format.c', 'schedule.c', 'store.c')
