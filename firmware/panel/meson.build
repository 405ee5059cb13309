panel = declare_dependency(include_directories: top, dependencies: [edf_firmware])
