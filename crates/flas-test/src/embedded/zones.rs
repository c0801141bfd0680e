//! Time zones for QuickJS, which has no `Intl`. The rules are built in, so every machine agrees.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rquickjs::Value;

/// The milliseconds by which a zone's clocks are ahead of UTC, or `None` if there is no such zone.
pub(super) fn offset(zone: Value<'_>, time: f64) -> Option<i32> {
    let name = zone.as_string()?.to_string().ok()?;
    let zone = TimeZone::get(&name).ok().filter(|zone| !zone.is_unknown())?;
    // jiff's range stops a day short of the end of the year 9999.
    let nearest = if time < 0.0 { Timestamp::MIN } else { Timestamp::MAX };
    let moment = Timestamp::from_millisecond(time as i64).unwrap_or(nearest);
    Some(zone.to_offset(moment).seconds() * 1000)
}
