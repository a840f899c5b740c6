# Synthetic play for examples/saccule_recorder.gd: a head looks about for a minute, in a rig that
# walks, and turns by a stick at TURN_DEG_S now and then. The level is then loaded again.
extends SceneTree

var rig = Spatial.new()
var camera = Camera.new()
var recorder
var time_s = 0.0
var has_reloaded = false


func _initialize():
	recorder = load(OS.get_environment("RECORDER")).new()
	recorder.folder = OS.get_environment("FOLDER")
	camera.add_child(recorder)
	rig.add_child(camera)
	root.add_child(rig)


func _idle(delta):
	time_s += delta
	camera.translation = Vector3(0.03 * sin(time_s), 1.6, 0)
	camera.rotation = Vector3(0.15 * sin(1.3 * time_s), 0.6 * sin(0.9 * time_s), 0)
	if fmod(time_s, 8) > 6:
		rig.rotate_y(deg2rad(float(OS.get_environment("TURN_DEG_S"))) * delta)
	rig.translate(Vector3(0, 0, -float(OS.get_environment("SPEED_M_S")) * delta))
	if time_s > 60 and not has_reloaded:
		has_reloaded = true
		root.remove_child(rig)
		root.add_child(rig)
	if time_s > 62:
		quit()
