packages:
  - packages/*
  - internal
  - examples
  - bench

catalog:
  fast-check: 4.11.1
  vitest: 4.1.12
