# Bundles are not committed to main. A release is one commit off it that adds the action's bundle.
name: Release

on:
  workflow_dispatch:
    inputs:
      version:
        description: The version in package.json, such as 1.2.3
        required: true

permissions:
  contents: read

concurrency: release

env:
  VERSION: ${{ inputs.version }}

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - name: Check the branch and the version
        run: |
          fail() { echo "::error::$1"; exit 1; }
          declared=$(node -p "require('./package.json').version")
          [ "$GITHUB_REF" = refs/heads/main ] || fail "Releases are made from main."
          [ "$VERSION" = "$declared" ] || fail "package.json has the version $declared. Change that first."
          tagged=$(git ls-remote --tags origin "refs/tags/v$VERSION")
          [ -z "$tagged" ] || fail "v$VERSION is tagged already."

  ci:
    needs: check
    uses: ./.github/workflows/ci.yml

  release:
    needs: ci
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      # This job can push, so the install scripts of dependencies stay out of it.
      - run: npm ci --ignore-scripts --no-audit --no-fund
      - name: Build the tarball and the function app's zip
        run: |
          npm run zip -- "$RUNNER_TEMP/sitewright-functions-$VERSION.zip"
          npm pack --pack-destination "$RUNNER_TEMP"
      - name: Tag a commit that holds the bundle
        run: |
          git config user.name 'github-actions[bot]'
          git config user.email '41898282+github-actions[bot]@users.noreply.github.com'
          git switch --detach
          git add --force dist/action.js dist/action.NOTICES.txt
          git commit --message "Release $VERSION"
          refs=("HEAD:refs/tags/v$VERSION")
          # Those who follow the major tag do not get prereleases.
          [[ $VERSION == *-* ]] || refs+=("+HEAD:refs/tags/v${VERSION%%.*}")
          git push --atomic origin "${refs[@]}"
      - name: Publish the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          flags=(--verify-tag --generate-notes --title "Sitewright $VERSION")
          [[ $VERSION != *-* ]] || flags+=(--prerelease)
          gh release create "v$VERSION" "${flags[@]}" \
            "$RUNNER_TEMP/sitewright-$VERSION.tgz" "$RUNNER_TEMP/sitewright-functions-$VERSION.zip"
