package io.tucket.formats.input;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.tucket.formats.json.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/** Rewrites a JSON array of rows as JSON Lines. It holds one token at a time, so the array may be on one endless line. */
final class JsonArray {
    private JsonArray() {}

    static void convert(InputFile file, Unpacking unpacking) throws IOException {
        TextFile text = TextFile.of(file, unpacking.options().encoding());
        Path lines = unpacking.newFile();
        long rows = 0;
        try (JsonParser in = Json.FACTORY.createParser(text.open());
                OutputStream bytes = unpacking.write(lines, _bytes -> {});
                JsonGenerator out = Json.FACTORY.createGenerator(bytes)) {
            // A key that comes twice spoils only its row.
            in.disable(StreamReadFeature.STRICT_DUPLICATE_DETECTION.mappedFeature());
            out.setRootValueSeparator(null);
            // Arrays may follow one another, as the pages of a web service do.
            while (in.nextToken() != null) {
                if (!in.isExpectedStartArrayToken()) {
                    throw file.refusal("more text follows its JSON array, at line "
                            + in.currentTokenLocation().getLineNr());
                }
                while (in.nextToken() != JsonToken.END_ARRAY) {
                    if (rows == 0 && !in.isExpectedStartObjectToken()) {
                        throw file.refusal("the elements of this JSON array are no objects; write an object for each"
                                + " row, as pandas does with to_json(orient=\"records\")");
                    }
                    copyValue(in, out);
                    out.writeRaw('\n');
                    rows++;
                }
            }
        } catch (JsonProcessingException e) {
            throw file.refusal("this JSON array is damaged or truncated in row " + (rows + 1) + ": "
                    + Json.notJson(e).getMessage());
        }
        if (rows == 0) {
            throw file.refusal("this JSON array is empty");
        }
        unpacking.add(file.converted(lines, InputFile.Kind.JSON_ROWS, null));
    }

    /** Numbers keep their spelling, since one may be a label. */
    private static void copyValue(JsonParser in, JsonGenerator out) throws IOException {
        int depth = 0;
        do {
            JsonToken token = in.currentToken();
            if (token.isNumeric()) {
                out.writeNumber(in.getText());
            } else {
                out.copyCurrentEvent(in);
            }
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        } while (depth > 0 && in.nextToken() != null);
    }
}
