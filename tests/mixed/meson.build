# With no arguments it is a short run, and so a test.
mixed = executable(
  'mixed', 'bodies.c', 'machine.c', 'mixed.c', 'model.c', 'owner.c', 'rules.c', 'senders.c',
  '../unit/sign/world.c',
  dependencies: [api, cmocka], build_by_default: false,
)
test('mixed', mixed, suite: 'unit', protocol: 'tap', env: ['CMOCKA_MESSAGE_OUTPUT=TAP'], timeout: 300)
