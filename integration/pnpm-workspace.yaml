# A project apart from the workspace, so that installing the workspace does not fetch all this.
packages: []

# Prisma's scripts download engines, which its driver adapters do without. The rest ship binaries.
ignoredBuiltDependencies:
  - "@photostructure/sqlite"
  - "@prisma/engines"
  - esbuild
  - prisma
  - sharp
