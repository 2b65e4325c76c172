package nmea

import (
	"testing"
	"time"
)

// pitfalls are small inputs made up to resemble what is known to trip other
// parsers. Lines with one number belong together. Numbers 39 and 40, which
// are about dates, have tests of their own below.
var pitfalls = []parseCase{
	{"01 metres a second", `$WIMWV,040.0,R,10.0,M,A*15`, Used, Reading{ApparentWind: wind(10, 40)}},
	{"02 kilometres an hour, to port", `$WIMWV,320.0,R,36.0,K,A*12`, Used, Reading{ApparentWind: wind(10, 320)}},
	{"03 statute miles", `$WIMWV,040.0,R,10.0,S,A*0B`, Used, Reading{ApparentWind: wind(4.4704, 40)}},
	{"04 no unit", `$WIMWV,040.0,R,10.0,,A*58`, BadField, Reading{}},
	{"05 status V", `$WIMWV,040.0,R,25.0,N,V*07`, MarkedInvalid, Reading{}},
	{"06 empty is no calm", `$WIMWV,,R,,N,A*23`, Empty, Reading{}},
	{"07 no status field", `$WIMWV,040.0,R,12.0,N*79`, Used, Reading{ApparentWind: wind(12*kn, 40), NoStatus: true}},
	{"08 360 is dead ahead", `$WIMWV,360,R,12.0,N,A*0B`, Used, Reading{ApparentWind: wind(12*kn, 0)}},
	{"09 negative angle", `$WIMWV,-30.0,R,12.0,N,A*0E`, OutOfRange, Reading{}},
	{"10 filler", `$WIMWV,999.9,R,999.9,N,A*23`, OutOfRange, Reading{}},
	{"11 not numbers", `$WIMWV,NaN,R,Inf,N,A*03`, BadField, Reading{}},
	{"12 heading for a theoretical wind", `$HEHDT,090.0,T*26`, Used, Reading{HeadingRad: deg(90)}},
	{"12 theoretical wind is from the bow", `$WIMWV,292.0,T,12.0,N,A*1F`, Used, Reading{TheoreticalWind: wind(12*kn, 292)}},
	{"13 only one speed filled", `$IIVWR,150.0,L,,,7.0,M,,*51`, Used, Reading{ApparentWind: wind(7, 210)}},
	{"14 sided angle over 180", `$IIVWR,340.0,R,8.0,N,,,,*40`, OutOfRange, Reading{}},
	{"15 magnetic direction only", `$WIMWD,,T,100.0,M,20.0,N,,M*69`, Used, Reading{MagneticWind: wind(20*kn, 100)}},
	{"16 to port of the bow", `$WIMWV,350,R,10.0,N,A*0A`, Used, Reading{ApparentWind: wind(10*kn, 350)}},
	{"16 to starboard of the bow", `$WIMWV,010,R,10.0,N,A*0D`, Used, Reading{ApparentWind: wind(10*kn, 10)}},
	{"17 first anemometer", `$WIMWV,030,R,20.0,N,A*0C`, Used, Reading{ApparentWind: wind(20*kn, 30)}},
	{"17 second anemometer", `$IIMWV,045,R,14.0,N,A*17`, Used, Reading{ApparentWind: wind(14*kn, 45)}},
	{"18 under way east", `$GPRMC,120000,A,4000.000,N,03000.000,W,10.0,090.0,010625,,,A*5E`, Used, Reading{LatitudeRad: deg(40), LongitudeRad: deg(-30), GroundSpeedMS: Some(10 * kn), CourseRad: deg(90), TimeOfDayS: Some(43200), Date: june1}},
	{"18 wind abeam", `$WIMWV,090.0,R,10.0,N,A*1B`, Used, Reading{ApparentWind: wind(10*kn, 90)}},
	{"19 north is a heading", `$HEHDT,000.0,T*2F`, Used, Reading{HeadingRad: deg(0)}},
	{"19 water speed only", `$VDVBW,12.0,0.0,A,,,V*75`, Used, Reading{WaterAheadMS: Some(12 * kn), WaterStarboardMS: Some(0)}},
	{"19 under way north", `$GPRMC,120000,A,4000.000,N,03000.000,W,10.0,000.0,010625,,,A*57`, Used, Reading{LatitudeRad: deg(40), LongitudeRad: deg(-30), GroundSpeedMS: Some(10 * kn), CourseRad: deg(0), TimeOfDayS: Some(43200), Date: june1}},
	{"19 wind in a current", `$WIMWV,030.0,R,20.0,N,A*12`, Used, Reading{ApparentWind: wind(20*kn, 30)}},
	{"20 moored heading", `$HEHDT,290.0,T*24`, Used, Reading{HeadingRad: deg(290)}},
	{"20 moored with no course", `$GPRMC,120000,A,4000.000,N,03000.000,W,0.0,,010625,,,A*48`, Used, Reading{LatitudeRad: deg(40), LongitudeRad: deg(-30), GroundSpeedMS: Some(0), TimeOfDayS: Some(43200), Date: june1}},
	{"20 moored wind", `$WIMWV,340.0,R,15.0,N,A*10`, Used, Reading{ApparentWind: wind(15*kn, 340)}},
	{"21 empty is not north", `$HEHDT,,T*01`, Empty, Reading{}},
	{"22 heading mode V", `$HETHS,123.4,V*3E`, MarkedInvalid, Reading{}},
	{"23 deviation and variation", `$HCHDG,100.0,2.0,E,5.0,W*56`, Used, Reading{MagneticHeadingRad: deg(102), HeadingRad: deg(97), VariationRad: deg(-5)}},
	{"24 unknown variation", `$HCHDG,100.0,,,,*43`, Used, Reading{MagneticHeadingRad: deg(100)}},
	{"25 log in km/h", `$VWVHW,,T,,M,,N,18.52,K*74`, Used, Reading{WaterAheadMS: Some(10 * kn)}},
	{"26 astern and to port", `$VDVBW,-2.0,-0.5,A,,,A*56`, Used, Reading{WaterAheadMS: Some(-2 * kn), WaterStarboardMS: Some(-0.5 * kn)}},
	{"27 single rudder", `$AGRSA,-10.0,A,0.0,V*4D`, Used, Reading{RudderRad: deg(-10)}},
	{"28 turn is per minute", `$TIROT,-30.0,A*25`, Used, Reading{TurnRateRadS: deg(-0.5)}},
	{"29 pitch and roll", `$IIXDR,A,-1.0,D,PTCH,A,4.0,D,Roll*54`, Used, Reading{PitchRad: deg(-1), HeelRad: deg(4)}},
	{"30 empty heel", `$IIXDR,A,,D,HEEL,P,1.013,B,BARO*6E`, Used, Reading{AirPressurePa: Some(101300)}},
	{"31 spare field", `$IIXDR,P,101300,P,Baro,C,12.5,C,AIRTEMP,*11`, Used, Reading{AirPressurePa: Some(101300), AirTemperatureK: Some(285.65)}},
	{"32 one group unreadable", `$IIXDR,A,3.0,D,HEEL,A,-2.-5,D,TRIM*4C`, Used, Reading{HeelRad: deg(3)}},
	{"33 inclinometer", `$IIHRM,-3.0,14.0,8.0,5.0,A,12.0,9.0,060000,01,06*3B`, Used, Reading{HeelRad: deg(-3), RollPeriodS: Some(14), PortRollRad: deg(8), StarboardRollRad: deg(5), PortPeakRad: deg(12), StarboardPeakRad: deg(9), PeakResetTimeOfDayS: Some(21600), PeakResetDay: 1, PeakResetMonth: 6}},
	{"34 barometer alone", `$WIMDA,,I,1.0130,B,,C,,C,,,,C,,T,,M,,N,,M*19`, Used, Reading{AirPressurePa: Some(101300)}},
	{"35 offset to the keel", `$SDDPT,20.0,-6.0*4E`, Used, Reading{DepthM: Some(20), DepthOffsetM: Some(-6)}},
	{"36 empty is not aground", `$SDDPT,,0.5*7C`, Empty, Reading{}},
	{"37 no fix", `$GPRMC,120000,V,4000.000,N,03000.000,W,10.0,090.0,010625,,,N*46`, MarkedInvalid, Reading{}},
	{"38 integrity caution", `$GPRMC,120000,A,4000.000,N,03000.000,W,10.0,090.0,010625,,,A,C*31`, Used, Reading{LatitudeRad: deg(40), LongitudeRad: deg(-30), GroundSpeedMS: Some(10 * kn), CourseRad: deg(90), Doubtful: true, TimeOfDayS: Some(43200), Date: june1}},
	{"41 zone is not applied", `$GPZDA,120000,01,06,25,-02,00*64`, Used, Reading{TimeOfDayS: Some(43200), Date: june1}},
	{"42 time of day only", `$GPZDA,120000,,,,00,*4B`, Used, Reading{TimeOfDayS: Some(43200)}},
	{"43 lower-case checksum", `$WIMWV,40,R,18,N,A*2e`, Used, Reading{ApparentWind: wind(18*kn, 40)}},
	{"44 checksum 00", `$WIMWV,108,R,15.0,N,A*00`, Used, Reading{ApparentWind: wind(15*kn, 108)}},
	{"45 no checksum", `$HEHDT,091.5,T`, NoChecksum, Reading{}},
	{"46 wrong checksum", `$HEHDT,191.5,T*22`, BadChecksum, Reading{}},
	{"47 cut then whole", `$WIMWV,040.0,R,1$HEHDT,091.5,T*22`, Used, Reading{HeadingRad: deg(91.5)}},
	{"48 TAG block", `\s:WI0002,c:1748779200500*14\$WIMWV,040.0,R,12.0,N,A*14`, Used, Reading{ApparentWind: wind(12*kn, 40)}},
	{"49 two TAG blocks", `\s:HE0001*45\\c:1748779200*58\$HEHDT,091.5,T*22`, Used, Reading{HeadingRad: deg(91.5)}},
}

func TestPitfalls(t *testing.T) { checkCases(t, Options{}, pitfalls) }

func TestPitfallsThatAnOptionCures(t *testing.T) {
	checkCases(t, Options{WrapAngles: true, NoChecksum: true}, []parseCase{
		{"09 negative angle", `$WIMWV,-30.0,R,12.0,N,A*0E`, Used, Reading{ApparentWind: wind(12*kn, 330)}},
		{"10 filler is not wrapped", `$WIMWV,999.9,R,999.9,N,A*23`, OutOfRange, Reading{}},
		{"45 no checksum", `$HEHDT,091.5,T`, Used, Reading{HeadingRad: deg(91.5)}},
		{"46 wrong checksum", `$HEHDT,191.5,T*22`, BadChecksum, Reading{}},
	})
}

func TestPitfall17TalkersTellAnemometersApart(t *testing.T) {
	a, b := mustParse(t, `$WIMWV,030,R,20.0,N,A*0C`), mustParse(t, `$IIMWV,045,R,14.0,N,A*17`)
	if a.Source != (Source{Talker: "WI"}) || b.Source != (Source{Talker: "II"}) || a.Type != "MWV" {
		t.Errorf("got %v %s and %v", a.Source, a.Type, b.Source)
	}
}

func TestPitfall39TimeOfDayTakesTheNearestDay(t *testing.T) {
	last := wantUTC(t, `$GPRMC,235959,A,4000.000,N,03000.000,W,10.0,090.0,010625,,,A*5C`, time.Time{}, "2025-06-01T23:59:59Z", false)
	last = wantUTC(t, `$GPGGA,000000,4000.000,N,03000.000,W,1,08,1.0,10.0,M,0.0,M,,*5F`, last, "2025-06-02T00:00:00Z", false)
	wantUTC(t, sum("$GPGLL,4000.000,N,03000.000,W,235959,A"), last, "2025-06-01T23:59:59Z", false)
}

func TestPitfall40WeekRolloverIsCorrected(t *testing.T) {
	record := Unwrap([]byte(`2025-06-01T12:00:00.100Z $GPRMC,120000,A,4000.000,N,03000.000,W,10.0,090.0,161005,,,A*5D`))
	wantUTC(t, string(record.Data), record.Time, "2025-06-01T12:00:00Z", true)
	wantUTC(t, string(record.Data), record.Time.AddDate(0, 0, 7168), "2045-01-15T12:00:00Z", true)
	wantUTC(t, string(record.Data), record.Time.AddDate(-5, 0, 0), "2005-10-16T12:00:00Z", false)
	wantUTC(t, string(record.Data), time.Time{}, "2005-10-16T12:00:00Z", false)
}

func TestPitfalls41And42Dates(t *testing.T) {
	wantUTC(t, `$GPZDA,120000,01,06,25,-02,00*64`, time.Time{}, "2025-06-01T12:00:00Z", false)
	wantUTC(t, `$GPZDA,120000,,,,00,*4B`, time.Time{}, "0001-01-01T00:00:00Z", false)
}

func TestPitfalls48And49TagSourceAndTime(t *testing.T) {
	for _, c := range []struct {
		line, source string
		after        time.Duration
	}{
		{`\s:WI0002,c:1748779200500*14\$WIMWV,040.0,R,12.0,N,A*14`, "WI0002", 500 * time.Millisecond},
		{`\s:HE0001*45\\c:1748779200*58\$HEHDT,091.5,T*22`, "HE0001", 0},
	} {
		record := Unwrap([]byte(c.line))
		if want := june1.Add(12*time.Hour + c.after); record.Time != want {
			t.Errorf("%s: time %v, want %v", c.line, record.Time, want)
		}
		if got := mustParse(t, string(record.Data)).Source.Tag; got != c.source {
			t.Errorf("%s: source %q", c.line, got)
		}
	}
}

func wantUTC(t *testing.T, line string, near time.Time, want string, wantCorrected bool) time.Time {
	t.Helper()
	got, corrected := mustParse(t, line).UTC(near)
	if got.Format(time.RFC3339Nano) != want || corrected != wantCorrected {
		t.Errorf("%s near %v: got %v, corrected %v; want %s, %v", line, near, got, corrected, want, wantCorrected)
	}
	return got
}
