"""Roads with no times, over HTTP."""

import json

from engine_tests import roads

WINDING = roads.on_earth(roads.every(10, roads.wandering(0, 1500)))
DIRECT = roads.on_earth(roads.every(10, roads.wandering(0, 1500)[[0, -1]]))


def test_coordinates_with_no_times_are_driven_in_the_style_asked_for(served):
    def predicted(style):
        latitude, longitude = WINDING.T.tolist()
        motion = {"latitude_deg": latitude, "longitude_deg": longitude, "driving": {"style": style}}
        return served.http.post("/v1/predictions", json={"motion": motion}).json()["result"]

    gentle, brisk = predicted("gentle"), predicted("brisk")
    assert [each["input"]["route"]["style"] for each in (gentle, brisk)] == ["gentle", "brisk"]
    assert gentle["summary"]["duration_s"] > brisk["summary"]["duration_s"]
    assert gentle["summary"]["dose_nat_s"] < brisk["summary"]["dose_nat_s"]
    assert [warning["code"] for warning in gentle["warnings"]] == ["simulated_drive"]
    assert abs(gentle["windows"]["place"]["latitude_deg"][-1] - WINDING[-1, 0]) < 1e-4


def test_a_router_s_alternatives_come_out_compared(served):
    answer = {"routes": [roads.osrm_route([(each, 20.0)]) for each in (WINDING, DIRECT)]}
    files = {"file": ("answer.json", json.dumps(answer))}
    batch = served.http.post("/v1/batches", files=files).json()
    path = f"/v1/batches/{batch['id']}"
    served.http.get(path, headers={"Prefer": "wait=60"})
    first, second = served.http.get(f"{path}/comparison?field=dose_nat_s").json()["groups"]
    assert (first["rides"], second["rides"]) == (1, 1)
    assert second["difference"] < 0


def test_a_road_too_long_is_refused(served):
    motion = {"latitude_deg": [47, 47], "longitude_deg": [11, 111]}
    refusal = served.http.post("/v1/predictions", json={"motion": motion})
    assert (refusal.status_code, refusal.json()["code"]) == (422, "limit_exceeded")
