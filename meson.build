project(
  'ledsignd', 'c',
  version: '0.2.0',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-D_TIME_BITS=64',
  '-DLEDSIGND_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wformat=2', '-Wmissing-prototypes', '-Wshadow', '-Wstrict-prototypes', '-Wundef', '-Wvla',
    '-Wwrite-strings', '-Wno-missing-field-initializers', '-Wno-format-truncation',
  ),
  language: 'c',
)

# Every include is written from the top of the tree: "daemon/base/buffer.h".
top = include_directories('.')

jansson = dependency('jansson')
libm = cc.find_library('m')
libmicrohttpd = dependency('libmicrohttpd')
libmosquitto = dependency('libmosquitto', required: get_option('mqtt'))
libpng = dependency('libpng')
libsystemd = dependency('libsystemd')
libuv = dependency('libuv')
openssl = dependency('openssl', required: get_option('mqtt'))
utf8proc = dependency('libutf8proc')

subdir('proto')
subdir('firmware')
subdir('daemon')
subdir('www')
subdir('api')
executable('ledsignd', 'main.c', dependencies: api, install: true)
executable('ledsign-sim', sim_sources, dependencies: [panel, jansson, utf8proc], install: true)
subdir('etc')
subdir('systemd')
subdir('docs/man')
subdir('tests')
