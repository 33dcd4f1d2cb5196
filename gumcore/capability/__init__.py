"""Calibration and measurement capabilities: fitting, stating and checking claims."""
