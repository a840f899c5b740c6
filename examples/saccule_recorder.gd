# Records a VR camera's path, and the head's, for `saccule predict`. See docs/vr.md.
# Put it on a Node that is a child of the camera that the headset drives.
# It is written for Godot 3. For Godot 4, replace each line that a "Godot 4:" comment follows.
extends Node

export var folder = "user://"
# Godot 4: @export var folder = "user://"

const HEADER = "time_s,pos_x_m,pos_y_m,pos_z_m,qw,qx,qy,qz"

var camera_file
var head_file
var time_s = 0.0


func _enter_tree():
	set_process_priority(1000)  # after the frame's locomotion
	Directory.new().make_dir_recursive(folder)
	# Godot 4: DirAccess.make_dir_recursive_absolute(folder)

	# A scene reload starts the script again, so each recording gets files of its own.
	var suffix = ".csv"
	var number = 1
	while _exists("camera" + suffix) or _exists("head" + suffix):
		number += 1
		suffix = "-%d.csv" % number
	camera_file = _create("camera" + suffix)
	head_file = _create("head" + suffix)


func _process(delta):
	if delta <= 0:
		return
	time_s += delta / Engine.time_scale  # the time that the player lives through
	_write(camera_file, get_parent().global_transform)
	# The tracker moves the camera within its rig, and the game moves the rig.
	_write(head_file, get_parent().transform)


func _exit_tree():
	camera_file.close()
	head_file.close()


func _exists(file_name):
	return File.new().file_exists(folder + "/" + file_name)
	# Godot 4: return FileAccess.file_exists(folder + "/" + file_name)


func _create(file_name):
	var file = File.new(); file.open(folder + "/" + file_name, File.WRITE)
	# Godot 4: var file = FileAccess.open(folder + "/" + file_name, FileAccess.WRITE)
	file.store_line(HEADER)
	return file


func _write(file, pose):
	var p = pose.origin
	var q = pose.basis.get_rotation_quat()
	# Godot 4: var q = pose.basis.get_rotation_quaternion()
	var values = [time_s, p.x, p.y, p.z, q.w, q.x, q.y, q.z]
	file.store_line("%.6f,%.6f,%.6f,%.6f,%.7f,%.7f,%.7f,%.7f" % values)
