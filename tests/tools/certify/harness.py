import asyncio

from bellcross.exchange.tools.certify.certification import Certification, Plan


async def certify(name, driver, *only, seed=1, timeout_s=20, **plan):
    """Runs a checklist against a driver, and returns the report."""
    queue = asyncio.Queue()

    async def events():
        while True:
            yield await queue.get()

    plan = Plan(name, seed, only, timeout_s=timeout_s, **{"fail_fast": True} | plan)
    driving = asyncio.create_task(driver.run(events()))
    try:
        return await Certification(plan, queue.put_nowait).run()
    finally:
        driving.cancel()
        await asyncio.wait([driving])
        if not driving.cancelled():
            print("the driver raised", repr(driving.exception()))


def failures(report):
    return {one.step: one.cause for one in report.steps if one.outcome == "failed"}


def passed(report):
    return [one.step for one in report.steps if one.outcome == "passed"]


def assert_passes(report):
    assert report.passed, report.as_text()


def assert_fails_at(report, step, cause):
    assert list(failures(report)) == [step], report.as_text()
    assert cause in failures(report)[step], report.as_text()
    assert not report.passed
