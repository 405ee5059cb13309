# Compiles files into the binary: see embed/embedded.h.
embed = [find_program('embed/embed.py'), '@OUTPUT@', '@INPUT@']

api_sources = files(
  'api.c',
  'call.c',
  'dispatch.c',
  'exchange.c',
  'route.c',
  'routes.c',
)
api_sources += custom_target('www', input: www_files, output: 'www-files.c', command: embed)
subdir('body')
subdir('deferred')
subdir('describe')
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
