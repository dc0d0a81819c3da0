package dev.handled.bare;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only a real class path shows a class that fails to link. */
@Tag("slow")
class BareClassPathTest {

    static final String CORE =
            "classes|test-classes|(spring-(boot|boot-autoconfigure|core|context|beans|aop|expression)|commons-logging|jspecify|micrometer-(observation|commons))-\\d.*";
    private static final String WEB = CORE + "|spring-(web|boot-web-server)-\\d.*";

    private static String run(String jars, Path directory) throws Exception {
        String printed = run(jars, directory, directory, "--debug=false");
        assertThat(printed).doesNotContain("NoClassDefFoundError");
        return printed;
    }

    static String run(String jars, Path directory, Path moreClasses, String setting) throws Exception {
        String printed = ForkedJvm.run(
                jars,
                moreClasses.toString(),
                directory,
                BareApplication.class,
                setting,
                "--server.port=0",
                "--server.address=127.0.0.1",
                "--server.shutdown=immediate",
                "--handled.mappings[0].exception=java.lang.Error",
                "--handled.mappings[0].kind=timeout");
        assertThat(printed).contains("429 rate_limited, retry after PT30S", "called");
        return printed;
    }

    @Test
    void withNoWebStack(@TempDir Path directory) throws Exception {
        assertThat(run(CORE, directory)).contains("title=Rate limited").doesNotContain("\"status\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(spring-(webmvc|boot-webmvc|boot-servlet|boot-tomcat|boot-http-converter)|tomcat-embed-core|jakarta.annotation-api)-\\d.*",
                "spring-(webflux|boot-webflux|boot-http-codec|boot-reactor-netty|boot-netty)-\\d.*|(reactor-(core|netty)|reactive-streams|netty)-.*"
            })
    void withOneWebStackAndNoJacksonOrAnyOtherIntegration(String stack, @TempDir Path directory) throws Exception {
        assertThat(run(WEB + "|spring-(kafka|ai-model|boot-graphql)-\\d.*|" + stack, directory))
                .contains(
                        "\"retryAfter\":30,\"plan\":\"free\"}",
                        "{\"parameter\":\"by\",\"code\":\"type_mismatch\"",
                        "{\"parameter\":\"by\",\"code\":\"required\"");
        assertThat(Files.readAllLines(directory.resolve("classes.log")))
                .as("Features that are off")
                .anyMatch(line -> line.contains("dev.handled.http."))
                .noneMatch(line -> line.matches(
                        ".* dev\\.handled\\.(kafka\\.|tasks\\.|ai\\.|graphql\\.|.*(EventStream|ErrorEvent)).*"));
    }
}
