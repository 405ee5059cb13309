daemon_sources = []
subdir('alerts')
subdir('base')
subdir('config')
subdir('content')
subdir('display')
subdir('drivers')
subdir('layout')
subdir('link')
subdir('player')
subdir('queue')
subdir('service')
subdir('sign')
subdir('stage')
subdir('store')

daemon_needs = [proto, panel, jansson, libm, libsystemd, libuv, utf8proc]
daemon = declare_dependency(
  link_with: static_library('daemon', daemon_sources, dependencies: daemon_needs),
  dependencies: daemon_needs,
)
