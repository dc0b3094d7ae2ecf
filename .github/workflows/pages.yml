# Publishes the static site. It runs only when started by hand; docs/site.md says how.
name: Site

on:
  workflow_dispatch:
    inputs:
      app_url:
        description: The address of your live app, if you have one
        type: string
      steps:
        description: The lesson's steps, such as level,ball (empty for all)
        type: string

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - id: pages
        uses: actions/configure-pages@v5
      - run: python -m pip install --constraint constraints.txt .
      # The inputs arrive as variables, so the shell never reads them as commands.
      - run: pesl1 site -o www --site-url "$SITE_URL" ${APP_URL:+--app-url "$APP_URL"} ${STEPS:+--steps "$STEPS"}
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
          APP_URL: ${{ inputs.app_url }}
          STEPS: ${{ inputs.steps }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: www

  publish:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
