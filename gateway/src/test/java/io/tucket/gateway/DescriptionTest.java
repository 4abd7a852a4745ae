package io.tucket.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.SwaggerParseResult;
import io.tucket.avro.Answer;
import io.tucket.avro.Query;
import io.tucket.avro.Status;
import io.tucket.protocol.Answers;
import io.tucket.protocol.client.Notices;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DescriptionTest {
    @Test
    void theOpenApiDescriptionIsValidAndHasEveryField() throws IOException {
        SwaggerParseResult parsed = new OpenAPIV3Parser().readContents(Assets.text("openapi.json"));
        assertThat(parsed.getMessages()).isEmpty();
        assertThat(parsed.getOpenAPI().getPaths())
                .containsOnlyKeys("/v1/query", "/v1/networks", "/v1/data", "/v1/notices", "/health");
        for (org.apache.avro.Schema record : Stream.of(Query.getClassSchema(), Answer.getClassSchema())
                .flatMap(DescriptionTest::records)
                .toList()) {
            Schema<?> described =
                    parsed.getOpenAPI().getComponents().getSchemas().get(record.getName());
            assertThat(described.getProperties().keySet())
                    .containsExactlyElementsOf(record.getFields().stream()
                            .map(org.apache.avro.Schema.Field::name)
                            .toList());
            for (org.apache.avro.Schema.Field field : record.getFields()) {
                org.apache.avro.Schema type =
                        field.schema().isUnion() ? field.schema().getTypes().get(1) : field.schema();
                if (type.getType() == org.apache.avro.Schema.Type.ENUM) {
                    Schema<?> property = described.getProperties().get(field.name());
                    assertThat(property.getEnum().stream()
                                    .map(symbol -> symbol.toString().toUpperCase(Locale.ROOT)))
                            .containsExactlyElementsOf(type.getEnumSymbols().stream()
                                    .filter(symbol -> !symbol.equals("UNKNOWN"))
                                    .toList());
                }
            }
        }
    }

    /** The records within a type. JSON leaves out a NumberArray's type, so that record differs from its schema. */
    private static Stream<org.apache.avro.Schema> records(org.apache.avro.Schema type) {
        return switch (type.getType()) {
            case UNION -> type.getTypes().stream().flatMap(DescriptionTest::records);
            case ARRAY -> records(type.getElementType());
            case RECORD ->
                type.getName().equals("NumberArray")
                        ? Stream.empty()
                        : Stream.concat(
                                Stream.of(type), type.getFields().stream().flatMap(field -> records(field.schema())));
            default -> Stream.empty();
        };
    }

    @Test
    void anyAddressButLoopbackNeedsAToken() {
        assertThatThrownBy(() -> new Access(new InetSocketAddress(0), " ", "https"))
                .hasMessageContaining("needs a token");
    }

    @Test
    void theExplorerIsToldTheWatchedFoldersNameAndNotItsPath() {
        assertThat(new Intake(new Notices(), null, Path.of("/srv/private/incoming/.")).description())
                .isEqualTo(Map.of("writable", false, "watched", "incoming"));
    }

    @Test
    void noTextCanEndAReportsScript() throws IOException {
        ByteArrayOutputStream html = new ByteArrayOutputStream();
        Report.write(List.of(Answers.refusal("</script><b>%s", "n", Status.INVALID, "<!--")), List.of(), html);
        assertThat(html.toString(UTF_8)).contains("\\u003c/script>\\u003cb>%s").doesNotContain("<b>", "<!--", " src=");
    }

    @Test
    void aReportsDataHasAFixedOrder() throws IOException {
        ByteArrayOutputStream html = new ByteArrayOutputStream();
        Report.write(List.of(), List.of(), html);
        assertThat(html.toString(UTF_8)).contains(">{\"answers\":[],\"definitions\":[]}</script>");
    }
}
