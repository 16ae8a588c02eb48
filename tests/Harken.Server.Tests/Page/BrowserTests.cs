using System.Collections.Concurrent;
using Harken.Server.Http;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Harken.Server.Tests.Page;

/// <summary>Drives the page in a real Chromium. With HARKEN_SCREENSHOTS set to a folder, it leaves pictures there.</summary>
public class BrowserTests
{
    private const string Device = "<b onclick=x()>Ann's phone";

    [Fact]
    public async Task A_person_signs_in_watches_a_device_teaches_the_model_and_streams_from_the_browser()
    {
        string chromium = Programs.Find("HARKEN_CHROMIUM", "chromium", "chromium-browser", "google-chrome");
        await using var node = await TestServer.Start(new() { Token = "secret" }, Scene.GatedModel);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server"] });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 900 } });
        ConcurrentBag<string> faults = [], requests = [];
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) => requests.Add(request.Url);
        SetDefaultExpectTimeout(30_000);

        await page.GotoAsync(node.Server.Urls[0]);
        await SignIn(page, "wrong");
        await Expect(page.Locator("#link")).ToHaveTextAsync("That token is wrong");
        await SignIn(page, "secret");
        await Expect(page.Locator("#push-url")).ToHaveValueAsync(node.Server.Urls[0] + "/api/sensor-logger?token=secret");
        await Teach(page, node.Api);

        await page.SetViewportSizeAsync(375, 740);
        await StreamFromBrowser(page, node.Api);
        await Photograph(page, "phone");
        Assert.Equal(375, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(faults);
        Assert.All(requests, url => Assert.StartsWith(node.Server.Urls[0], url));
    }

    private static async Task SignIn(IPage page, string token)
    {
        await page.FillAsync("#token", token);
        await page.PressAsync("#token", "Enter");
    }

    private static async Task Teach(IPage page, Api api)
    {
        var messages = Scene.Cut(Scene.Perform(("walking", 30), ("running", 60)));
        await api.PushAll(Device, messages[..25]);
        await Expect(page.Locator("#device-name")).ToHaveTextAsync(Device);
        await Expect(page.Locator("#activity")).ToHaveTextAsync("walking");
        await Expect(page.Locator("#totals")).ToContainTextAsync("walking");
        await Expect(page.Locator("#signal-name")).ToContainTextAsync("acc");
        Assert.True(await page.EvaluateAsync<bool>("signal.getContext('2d').getImageData(100, 0, 100, signal.height).data.filter(byte => byte === 255).length > 50"));

        await api.PushAll(Device, messages[25..65]);
        await Expect(page.Locator("#activity")).ToHaveTextAsync("unknown");
        var item = page.Locator("#inbox li", new() { HasTextRegex = new(@"· 1[56] s") }).First;
        await item.Locator("input").FillAsync("running");
        await Photograph(page, "desk");
        await item.Locator("input").PressAsync("Enter");
        await Expect(page.Locator("#examples")).ToContainTextAsync("running");

        await page.FillAsync("#record-label", "running");
        await page.SelectOptionAsync("#record-seconds", "5");
        await page.ClickAsync("#record-start");
        await Expect(page.Locator("#record-start")).ToContainTextAsync(":");
        await api.PushAll(Device, messages[65..75]);
        await Expect(page.Locator("#example-count")).ToHaveTextAsync("2");

        await page.ClickAsync("#adapt");
        await Expect(page.Locator("#model")).ToContainTextAsync("Version 2, adapted with 2 examples");
        await api.PushAll(Device, messages[75..85]);
        await Expect(page.Locator("#totals")).ToContainTextAsync("running");
        await page.ClickAsync("#rollback");
        await Expect(page.Locator("#model")).ToContainTextAsync("Version 1");
    }

    /// <summary>Plays a walk to the page as the motion events of a phone, whose rates of turn are in degrees.</summary>
    private static async Task StreamFromBrowser(IPage page, Api api)
    {
        var walk = Scene.Cut(Scene.Perform(("walking", 12)), 60)[0].Blocks;
        await page.ClickAsync("#phone");
        await Expect(page.Locator("#phone")).ToHaveTextAsync("Stop");
        await page.EvaluateAsync(
            """
            ([acc, gyro]) => {
              for (let i = 0, start = performance.now(); i < acc.length; i += 3) {
                const [x, y, z] = acc.slice(i, i + 3), [alpha, beta, gamma] = gyro.slice(i, i + 3).map(rate => rate * 180 / Math.PI);
                const event = new DeviceMotionEvent("devicemotion", { accelerationIncludingGravity: { x, y, z }, rotationRate: { alpha, beta, gamma } });
                dispatchEvent(Object.defineProperty(event, "timeStamp", { value: start + 20 * i / 3 }));
              }
            }
            """,
            walk.Select(block => Array.ConvertAll(block.Values.ToArray(), value => (double)value)).ToArray());

        await Expect(page.Locator("#device-name")).ToContainTextAsync("browser-");
        await Expect(page.Locator("#totals")).ToContainTextAsync("walking");
        await page.ClickAsync("#phone");
        await Scene.Eventually(() => api.Get<List<StreamSummary>>("/api/streams"), streams => streams.Exists(stream => stream.Id != Device && !stream.Live));
    }

    private static async Task Photograph(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("HARKEN_SCREENSHOTS") is { Length: > 0 } folder)
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
    }
}
