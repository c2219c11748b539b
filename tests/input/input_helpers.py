"""What the input tests share. All data in these tests is invented."""

import io

import numpy as np

import tfvs


def arcs_of(tournament):
    labels = tournament.labels
    return {(labels[i], labels[j]) for i, j in np.argwhere(tournament.to_matrix())}


def arcs(text):
    """Arcs written as "a>b b>c"."""
    return {tuple(arc.split(">")) for arc in text.split()}


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return tfvs.read(io.BytesIO(data), **options)
