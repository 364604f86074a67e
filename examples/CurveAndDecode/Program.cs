using Grand.Engine.Codes;
using Grand.Engine.Decoding;
using Grand.Engine.Frames;
using Grand.Engine.Simulation;

LinearCode code = CodeSpecification.Parse("bch:63,45");

// A curve: each point runs to 100 block errors.
var settings = new CurveSettings(code) { Decoders = [Decoder.Orbgrand], EbN0 = [3, 4, 5] };
foreach (CurvePoint point in Curve.Run(settings))
{
    Console.WriteLine($"{point.EbN0} dB: BLER {point.Bler:0.00e+0}, {point.MeanQueries:0.0} queries a packet");
}

// A decode: a positive LLR means bit 0. Two bits arrive weak and wrong.
byte[] sent = code.Encode([.. Enumerable.Range(0, code.K).Select(i => (byte)(i % 2))]);
double[] llrs = [.. sent.Select(bit => bit == 0 ? 4.0 : -4.0)];
llrs[5] *= -0.1;
llrs[40] *= -0.2;

using var decoder = new FrameDecoder(new DecodeSettings(code) { Decoder = Decoder.Sgrand });
DecodedFrame frame = decoder.Decode(llrs);
Console.WriteLine($"{frame.Status} in {frame.Queries} queries; as sent: {frame.Codeword?.SequenceEqual(sent)}");
