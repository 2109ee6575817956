#!/usr/bin/env bash
# Joins the shards of a job array: merge.sbatch PROGRAM DIR
#SBATCH --job-name=labelmark-merge
set -euo pipefail

# What it replaces is an earlier merge of these shards: `submit` refuses a folder with other results.
exec "$1" merge "$2"/shards/* --out "$2" --force
