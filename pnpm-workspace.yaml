packages:
  - packages/*
  - apps/*
  - .ci

# esbuild ships its binary in a platform package; its install script is not needed.
ignoredBuiltDependencies:
  - esbuild
