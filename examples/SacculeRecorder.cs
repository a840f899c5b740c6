// Records a VR camera's path, and the head's, for `saccule predict`. See docs/vr.md.
// Put it on the camera that the headset drives.
using System.Globalization;
using System.IO;
using UnityEngine;

public class SacculeRecorder : MonoBehaviour
{
    [Tooltip("Where the files go. Left empty, Application.persistentDataPath.")]
    public string folder = "";

    const string Header = "time_s,pos_x_m,pos_y_m,pos_z_m,qw,qx,qy,qz";

    StreamWriter cameraFile, headFile;
    double lastTime;

    void OnEnable()
    {
        string target = folder == "" ? Application.persistentDataPath : folder;
        Directory.CreateDirectory(target);
        // A scene reload enables the script again, so each recording gets files of its own.
        string suffix = ".csv";
        for (int number = 2; IsTaken(target, suffix); number++) suffix = "-" + number + ".csv";
        cameraFile = new StreamWriter(Path.Combine(target, "camera" + suffix));
        headFile = new StreamWriter(Path.Combine(target, "head" + suffix));
        cameraFile.WriteLine(Header);
        headFile.WriteLine(Header);
        lastTime = double.NegativeInfinity;
    }

    // After the frame's locomotion. Unscaled time is what the player lives through.
    void LateUpdate()
    {
        double time = Time.captureDeltaTime > 0 ? Time.timeAsDouble : Time.unscaledTimeAsDouble;
        if (time <= lastTime) return;
        lastTime = time;
        Write(cameraFile, time, transform.position, transform.rotation);
        // The tracker moves the camera within its rig, and the game moves the rig.
        Write(headFile, time, transform.localPosition, transform.localRotation);
    }

    void OnDisable()
    {
        cameraFile.Dispose();
        headFile.Dispose();
    }

    static bool IsTaken(string target, string suffix)
    {
        return File.Exists(Path.Combine(target, "camera" + suffix))
            || File.Exists(Path.Combine(target, "head" + suffix));
    }

    // Vector3.ToString rounds too coarsely, and some cultures write a decimal comma.
    static void Write(StreamWriter file, double time, Vector3 p, Quaternion q)
    {
        file.WriteLine(string.Format(CultureInfo.InvariantCulture,
            "{0:F6},{1:G9},{2:G9},{3:G9},{4:G9},{5:G9},{6:G9},{7:G9}",
            time, p.x, p.y, p.z, q.w, q.x, q.y, q.z));
    }
}
