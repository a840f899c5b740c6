"""Kill the service's processes at random under load, and compare every answer with a calm run's."""
