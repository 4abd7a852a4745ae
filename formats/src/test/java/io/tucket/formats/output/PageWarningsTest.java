package io.tucket.formats.output;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import java.util.List;
import org.junit.jupiter.api.Test;

class PageWarningsTest {
    private static Answer page(long index, String... warnings) {
        Answer page = SampleAnswers.readings("x", index);
        page.setWarnings(List.of(warnings));
        return page;
    }

    @Test
    void aWarningNamesThePagesInARowThatShareIt() {
        PageWarnings warnings = new PageWarnings();
        warnings.add(page(0, "wide", "thin"));
        assertThat(warnings.texts()).containsExactly("wide", "thin");
        warnings.add(page(1, "wide"));
        warnings.add(page(2, "wide", "thin"));
        assertThat(warnings.texts()).containsExactly("from 0 to 3, wide", "from 0 to 1, thin", "from 2 to 3, thin");
    }
}
