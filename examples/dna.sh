#!/bin/sh
# From a table to a DNA circuit in two commands. The files go into the current folder.
set -e
flowers="$(dirname "$0")/iris.csv"

sbml-relu train "$flowers" --target species --budget 30 -o model.xml
sbml-relu dna model.xml --inputs "$flowers" -o circuit.pil -o mix.csv -o circuit.xml
