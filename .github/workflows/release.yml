# Builds the wheels and the image. A tag such as v0.1.0 also puts them in a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      matrix:
        include:
          # jemalloc refuses to start on larger pages than it was built for: 2^16 bytes on some Arm.
          - {architecture: x86_64, runner: ubuntu-24.04, page-bits: 12}
          - {architecture: aarch64, runner: ubuntu-24.04-arm, page-bits: 16}
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v5
      # It compiles in a manylinux container, whose glibc is older than the runner's.
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.architecture }}
          manylinux: "2_28"
          rust-toolchain: "1.95"
          docker-options: --env JEMALLOC_SYS_WITH_LG_PAGE=${{ matrix.page-bits }}
          args: --release --locked --out dist
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - name: Run a pipeline with the installed wheel
        run: |
          pip install dist/*.whl
          fieldwright run examples/weld/pipeline.yaml
          python -c "import fieldwright; fieldwright.local().close()"
      - name: Compare the tag with the version
        if: github.ref_type == 'tag'
        run: test "$(fieldwright --version)" = "fieldwright ${GITHUB_REF_NAME#v}"
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ matrix.architecture }}
          path: dist/*.whl
          if-no-files-found: error

  image:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - name: Build the image, start it and save it
        run: |
          docker build --tag fieldwright .
          version=$(docker run --rm fieldwright --version)
          version=${version#fieldwright }
          docker tag fieldwright "fieldwright:$version"
          docker save --output "fieldwright-$version-image-x86_64.tar" "fieldwright:$version"
          gzip fieldwright-*.tar
      - uses: actions/upload-artifact@v4
        with:
          name: image
          path: fieldwright-*.tar.gz
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [wheel, image]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
