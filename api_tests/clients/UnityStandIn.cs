// Just enough of UnityEngine to run examples/SacculeRecorder.cs under Mono, on synthetic play.
using System;
using System.Globalization;
using System.Reflection;
using UnityEngine;

namespace UnityEngine
{
    public struct Vector3 { public float x, y, z; }
    public struct Quaternion { public float x, y, z, w; }
    public class Transform { public Vector3 position, localPosition; public Quaternion rotation, localRotation; }
    public class MonoBehaviour { public Transform transform = new Transform(); }
    public class TooltipAttribute : Attribute { public TooltipAttribute(string text) { } }
    public static class Application { public static string persistentDataPath = "."; }
    public static class Time { public static float captureDeltaTime; public static double timeAsDouble, unscaledTimeAsDouble; }
}

static class Player
{
    // The head looks about for a minute, in a rig that turns at args[1] deg/s.
    static void Main(string[] args)
    {
        var withCommas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        withCommas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = withCommas;
        var recorder = new SacculeRecorder { folder = args[0] };
        Send(recorder, "OnEnable");
        for (int frame = 0; frame < 60 * 90; frame++)
        {
            double time = Time.unscaledTimeAsDouble = 12.5 + frame / 90.0, look = 0.6 * Math.Sin(time);
            var head = new Vector3 { y = (float)(1.6 + 0.01 * Math.Sin(2 * time)) };
            recorder.transform.position = recorder.transform.localPosition = head;
            recorder.transform.localRotation = Yaw(look);
            recorder.transform.rotation = Yaw(look + int.Parse(args[1]) * Math.PI / 180 * time);
            Send(recorder, "LateUpdate");
        }
        Send(recorder, "OnDisable");
    }

    static Quaternion Yaw(double angle) =>
        new Quaternion { y = (float)Math.Sin(angle / 2), w = (float)Math.Cos(angle / 2) };

    static void Send(object script, string message) =>
        script.GetType().GetMethod(message, BindingFlags.NonPublic | BindingFlags.Instance).Invoke(script, null);
}
