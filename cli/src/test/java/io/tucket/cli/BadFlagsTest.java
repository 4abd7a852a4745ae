package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values that a library refuses with its own exception are still the user's mistake, so they give status 2 and no trace. */
class BadFlagsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            describe TABLE --separator "                                  | cannot be a quote
            describe TABLE --ranks 1,1                                    | must have 3 numbers
            describe TABLE --ranks 3,2,2 --stored-ranks 1,1,1             | above the stored ranks
            describe TABLE --stored-ranks 999,1,1                         | too large
            describe TABLE --definition HEX                               | fillSteps must be a whole number
            describe TABLE --fill unknown                                 | must be model or last
            describe TABLE --valid x=5..-5                                | the lower end must come first
            describe TABLE --valid x=0..many                              | 'many' is not a finite number
            describe TABLE --valid 0..5                                   | must be FEATURE=LEAST..MOST
            describe TABLE --valid a=b=-5..                               | names 'a=b', but the features are 'x'
            run TABLE --revise=soon                                       | it must be all, a duration
            run TABLE --revise=0                                          | it must be all, a duration
            run TABLE --withdraw 0..5                                     | must be a range of times
            run TABLE --withdraw-select station=a                         | needs --withdraw
            run TABLE --withdraw 1970-01-01..                             | no stored network 'a'
            serve TABLE --withdraw 1970-01-01..                           | is for run, readings and send
            savepoint bootstrap TABLE -o OUT --withdraw ..                | is for run, readings and send
            run TABLE --sensitivity NaN                                   | must be a number from 0 up
            run TABLE --queries PROPS --select station=a --cp 2           | --select and --cp cannot change the queries
            savepoint query OUT --queries PROPS --each 1mo                | --each cannot change the queries
            ask --alerts --weekdays mon                                   | but not --weekdays
            ask --alerts --follow --each 1d                               | but not --each
            ask --range 0..5 --skip                                       | --skip needs a standing query
            ask --alerts --follow --skip                                  | alerts are never skipped
            run TABLE --weekdays mon,fry                                  | mon..fri, not 'fry'
            run TABLE --hours 7..24                                       | 0 to 23, such as 7,8,9 or 7..9, not '7..24'
            run TABLE --months 0                                          | months from 1 to 12
            run TABLE --months 3,                                         | not ''
            run TABLE --each often                                        | --each takes a duration
            run TABLE --last=-3                                           | --last takes a duration
            run TABLE --last 3d --range 0..5                              | --last is a range of its own
            run TABLE --ranges 0..5,7                                     | a range is FROM..TO
            run TABLE --range 0..5,7..9                                   | give several with --ranges
            run TABLE --clusters some                                     | a number or auto
            run TABLE --cluster-mode feature                              | needs --clusters
            readings TABLE --select station                               | must be MODE=LABEL
            readings --both-sides                                         | needs either --kafka
            ask --follow                                                  | --follow needs --alerts
            ask --alerts --follow --range 0..5                            | which has no end
            ask --alerts --follow -o OUT                                  | redirect standard output
            run TABLE --backend fast                                      | the back end must be one of
            run TABLE --parallelism 0                                     | the parallelism must be from 1 to 720
            bench TABLE --excess -1                                       | --excess cannot be negative
            savepoint bootstrap TABLE -o OUT --max-parallelism 0          | must be from 1 to 32768
            serve TABLE --port 99999                                      | port out of range
            ask --kafka 127.0.0.1:1 -D tucket.kafka.format=xml            | tucket.kafka.format
            ask --kafka 127.0.0.1:1 -D tucket.kafka.properties-file=PROPS | is no file of properties
            """)
    void itIsRefusedWithItsCause(String command, String cause) throws IOException {
        Map<String, Path> files = Map.of(
                "TABLE", Ran.table(folder.resolve("a.csv"), 0, 4, "n"),
                "HEX", Files.writeString(folder.resolve("hex.yaml"), "network: a\nfillSteps: 0x10\n"),
                "PROPS", Files.writeString(folder.resolve("p.properties"), "a=" + '\\' + "uzz"),
                "OUT", folder.resolve("out"));
        Pattern names = Pattern.compile(String.join("|", files.keySet()));
        Ran ran = Ran.tucket(Stream.of(command.split(" "))
                .map(word -> names.matcher(word)
                        .replaceAll(name -> files.get(name.group()).toString()))
                .toArray());
        ran.refused(cause);
        assertThat(ran.err()).doesNotContain("\tat ");
    }
}
