package dev.handled.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A client that openapi-generator makes from the document compiles, and reads a real problem into its typed members. */
@EnabledIfSystemProperty(named = "generator", matches = ".+", disabledReason = "It needs the profile 'client'")
class GeneratedClientTest {

    private static final String CALLER = """
            import org.openapitools.client.*;
            import org.openapitools.client.api.OrderControllerApi;
            import org.openapitools.client.model.OrderMissingProblem;

            public class Caller {
                public static String call(String address) throws Exception {
                    ApiClient client = new ApiClient();
                    client.updateBaseUri(address);
                    try {
                        return new OrderControllerApi(client).get(4711L).toString();
                    } catch (ApiException failure) {
                        OrderMissingProblem problem = client.getObjectMapper().readValue(failure.getResponseBody(), OrderMissingProblem.class);
                        Long id = problem.getId();
                        return problem.getStatus() + " " + problem.getCode() + " " + id;
                    }
                }
            }
            """;

    @Test
    void itReadsAProblem(@TempDir Path work) throws Exception {
        try (Shop shop = new Shop()) {
            generate(
                    Files.writeString(
                            work.resolve("api.json"),
                            shop.get("/v3/api-docs").body().toString()),
                    work);
            Path sources = work.resolve("src/main/java");
            Files.writeString(sources.resolve("Caller.java"), CALLER);
            compile(sources);

            try (URLClassLoader loader = new URLClassLoader(
                    new URL[] {sources.toUri().toURL()}, getClass().getClassLoader())) {
                assertThat(loader.loadClass("Caller")
                                .getMethod("call", String.class)
                                .invoke(null, shop.address()))
                        .isEqualTo("404 order_missing 4711");
            }
        }
    }

    private static void generate(Path document, Path output) throws Exception {
        Process generator = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-jar",
                        System.getProperty("generator"),
                        "generate",
                        "-g",
                        "java",
                        "--library",
                        "native",
                        "-p",
                        "openApiNullable=false,useJakartaEe=true",
                        "-i",
                        document.toString(),
                        "-o",
                        output.toString())
                .redirectErrorStream(true)
                .start();
        String log = new String(generator.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(generator.waitFor()).as(log).isZero();
    }

    private static void compile(Path sources) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", System.getProperty("java.class.path")));
        try (Stream<Path> files = Files.walk(sources)) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new)))
                .as(errors.toString(StandardCharsets.UTF_8))
                .isZero();
    }
}
