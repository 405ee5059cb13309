# Benchmarks in simulated time. Each prints one JSON object a line; none is run as a test.
bench_rig = files('../unit/drivers/edf_rig.c', '../unit/drivers/rig.c')
foreach name, sources : {'frames': ['frames.c', 'least.c'], 'ticker': ['ticker.c']}
  executable('bench-' + name, sources, bench_rig, dependencies: [api, cmocka], build_by_default: false)
endforeach
