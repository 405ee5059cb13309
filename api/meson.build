# Compiles files into the binary: see embedded.h.
embed = [find_program('embed.py'), '@OUTPUT@', '@INPUT@']

api_sources = files(
  'alarm.c',
  'api.c',
  'base64.c',
  'dispatch.c',
  'exchange.c',
  'hold.c',
  'keypad.c',
  'picture.c',
  'preview.c',
  'route.c',
  'routes.c',
  'screen.c',
  'secret_file.c',
  'status.c',
)
api_sources += custom_target('www', input: www_files, output: 'www-files.c', command: embed)
subdir('body')
subdir('events')
subdir('handlers')
subdir('hooks')
subdir('http')
subdir('metrics')
subdir('mqtt')
subdir('openapi')
subdir('raw')

api_needs = [daemon, libmicrohttpd, mqtt_needs]
api = declare_dependency(
  link_with: static_library('api', api_sources, dependencies: api_needs),
  dependencies: api_needs,
)
