package dev.handled.bare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.docs.Manual;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Boot's own logging set-up, which needs a JVM of its own, on both logging libraries. */
@Tag("slow")
class StructuredLoggingTest {

    private static final String ECS = "--logging.structured.format.console=ecs";

    enum Library {
        LOGBACK("logback-(core|classic)", "none"),
        LOG4J2("log4j-(api|core|layout-template-json)", "target/log4j2/*");

        private final String jars;
        private final String more;

        Library(String jars, String more) {
            this.jars = jars;
            this.more = more;
        }
    }

    @TempDir
    Path directory;

    private String run(Library library, String... settings) throws Exception {
        // Only the one class, since Boot would take the tests' logback-test.xml in place of its own set-up.
        String main = ClassUtils.convertClassNameToResourcePath(LoggingApplication.class.getName()) + ".class";
        Files.createDirectories(directory.resolve(main).getParent());
        Files.write(directory.resolve(main), new ClassPathResource(main).getContentAsByteArray());
        return ForkedJvm.run(
                BareClassPathTest.CORE.replace("test-classes|", "") + "|(slf4j-api|" + library.jars + ")-\\d.*",
                directory + File.pathSeparator + library.more,
                directory,
                LoggingApplication.class,
                settings);
    }

    private static JsonNode entry(String log, String text) {
        return JsonMapper.shared()
                .readTree(log.lines()
                        .filter(line -> line.contains(text))
                        .findFirst()
                        .orElseThrow());
    }

    @ParameterizedTest
    @EnumSource
    void ecsGetsTheRealExceptionAndSeparateFields(Library library) throws Exception {
        String log = run(library, ECS);

        JsonNode bug = entry(log, "failed with 500");
        assertThat(bug.at("/error/type").asString()).isEqualTo("java.sql.SQLException");
        assertThat(bug.at("/error/message").asString()).isEqualTo("first\nFORGED");
        JsonNode timeout = entry(log, "failed with 504");
        assertThat(Stream.of("errorCode", "errorStatus", "errorType")
                        .map(name -> timeout.path(name).asString()))
                .containsExactly("timeout", "504", "java.util.concurrent.TimeoutException");
        JsonMapper.shared()
                .readTree(Manual.example("json", "errorStatus"))
                .properties()
                .forEach(shown -> assertThat(timeout.path(shown.getKey()).asString())
                        .matches(
                                shown.getKey().equals("errorId")
                                        ? "[0-9a-f]{16}"
                                        : Pattern.quote(shown.getValue().asString())));
        assertThat(timeout.path("errorId").asString())
                .hasSize(16)
                .isSubstringOf(timeout.path("message").asString());
        assertThat(entry(log, "afterwards").has("errorId")).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void aTextConsoleBesideAJsonFileGetsNoForgedLine(Library library) throws Exception {
        Path file = directory.resolve("log.json");

        String console = run(library, "--logging.structured.format.file=ecs", "--logging.file.name=" + file);

        assertThat(console).contains("java.sql.SQLException: first\\nFORGED").doesNotContain("\nFORGED");
        assertThat(entry(Files.readString(file), "failed with 500")
                        .at(library == Library.LOGBACK ? "/error/type" : "/errorType")
                        .asString())
                .isEqualTo("java.sql.SQLException");
    }

    @Test
    void log4jsJsonTemplateGetsTheRealExceptionBehindAnAsyncAppender() throws Exception {
        Path configuration = Files.writeString(directory.resolve("log4j2.xml"), """
                <Configuration>
                  <Appenders>
                    <Console name="json"><JsonTemplateLayout/></Console>
                    <Async name="async"><AppenderRef ref="json"/></Async>
                  </Appenders>
                  <Loggers><Root level="info"><AppenderRef ref="async"/></Root></Loggers>
                </Configuration>
                """);

        assertThat(entry(run(Library.LOG4J2, "--logging.config=" + configuration), "failed with 500")
                        .path("error.type")
                        .asString())
                .isEqualTo("java.sql.SQLException");
    }

    @Test
    void theSettingOverridesTheChoice() throws Exception {
        assertThat(run(Library.LOGBACK, "--handled.escape-logged-exceptions=false"))
                .contains("\nFORGED");
        assertThat(entry(run(Library.LOGBACK, ECS, "--handled.escape-logged-exceptions=true"), "failed with 500")
                        .at("/error/message")
                        .asString())
                .isEqualTo("java.sql.SQLException: first\\nFORGED");
    }
}
