"""Ctrl-C, at any byte or wait of any operation."""

import pytest

from faults.sweeping import Trial, interrupts, operations


@pytest.mark.parametrize(("scene", "operation"), operations())
def test_it_reaches_the_user_and_the_next_call_mends_the_chip(simulate, scene, operation):
    trial = Trial(simulate(scene.pinmap), scene, operation)
    trial.sweep(interrupts(trial.transfers, trial.waits))
