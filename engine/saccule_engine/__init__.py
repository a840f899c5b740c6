"""Pure computation: telemetry in, spikes, beliefs and sickness out."""
