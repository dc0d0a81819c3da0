package dev.handled.sample;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Clients that real generators make from the document run the manual's examples against the sample. */
@EnabledIfSystemProperty(named = "generator", matches = ".+", disabledReason = "It needs the profile 'client'")
class GeneratedClientTest {

    private static final String CALLER = """
            import org.openapitools.client.*;
            import org.openapitools.client.api.OrderControllerApi;
            import org.openapitools.client.model.*;
            import com.fasterxml.jackson.databind.ObjectMapper;
            import java.io.IOException;

            public class Caller {
                %s

                public String explain(String address, Integer grams) throws Exception {
                    ApiClient client = new ApiClient();
                    client.updateBaseUri(address);
                    OrderControllerApi orders = new OrderControllerApi(client);
                    try {
                        return (grams == null ? orders.get(4711L) : orders.place(new NewOrder().reference("").postcode("").grams(grams))).toString();
                    } catch (ApiException failure) {
                        java.util.List<HandledProblemErrorsInner> errors = client.getObjectMapper().readValue(failure.getResponseBody(), HandledProblem.class).getErrors();
                        return explain(failure, client.getObjectMapper()) + (errors.isEmpty() ? "" : " with errors");
                    }
                }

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

    @ParameterizedTest
    @ValueSource(strings = {"openapi_3_1", "openapi_3_0"})
    void aJavaClientReadsItsCodesAndANewerOne(String version, @TempDir Path work) throws Exception {
        try (Shop shop = new Shop("--springdoc.api-docs.version=" + version);
                Shop newer = new Shop("--handled.codes.invalid_input=brand_new")) {
            generate(
                    Files.writeString(
                            work.resolve("api.json"),
                            shop.get("/v3/api-docs").body().toString()),
                    work);
            Path sources = work.resolve("src/main/java");
            Files.writeString(sources.resolve("Caller.java"), CALLER.formatted(example("java", "generated client")));
            compile(sources);

            try (URLClassLoader loader = new URLClassLoader(
                    new URL[] {sources.toUri().toURL()}, getClass().getClassLoader())) {
                assertThat(loader.loadClass("Caller")
                                .getMethod("call", String.class)
                                .invoke(null, shop.address()))
                        .isEqualTo("404 order_missing 4711");

                Object caller = loader.loadClass("Caller").getConstructor().newInstance();
                Method explain = caller.getClass().getMethod("explain", String.class, Integer.class);
                assertThat(explain.invoke(caller, shop.address(), null)).isEqualTo("No order 4711");
                assertThat(newer.place("", "", -1).text("code")).isEqualTo("brand_new");
                assertThat(explain.invoke(caller, newer.address(), -1)).isEqualTo("Bad Request with errors");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"openapi_3_1", "openapi_3_0"})
    void aTypeScriptClientNarrowsOnTheCode(String version) throws Exception {
        Path work = Files.createDirectories(Path.of("target/typescript"));
        Files.writeString(work.resolve("package.json"), "{}");
        assertThat(run(work, "npm install --no-audit --ignore-scripts openapi-typescript@7.13.0 typescript@5.9.3"))
                .startsWith("0:");
        String source = example("ts", "explain");
        String compile = "npx tsc --strict --target es2022 --module nodenext client.ts";

        try (Shop shop = new Shop("--springdoc.api-docs.version=" + version)) {
            assertThat(run(work, "npx openapi-typescript " + shop.address() + "/v3/api-docs -o api.d.ts"))
                    .startsWith("0:");
            Files.writeString(work.resolve("client.ts"), source + """
                    for (const path of ["/orders/4711", "/nowhere"]) fetch("%s" + path).then(explain).then(console.log);
                    """.formatted(shop.address()));
            assertThat(run(work, compile)).isEqualTo("0:");
            assertThat(run(work, "node client.js")).contains("No order 4711", "Not Found");
        }
        Files.writeString(work.resolve("client.ts"), source.replace("order_missing", "order_mising"));
        assertThat(run(work, compile)).contains("TS2678", "order_mising");
        Files.writeString(work.resolve("client.ts"), source.replace("problem.id", "problem.maxGrams"));
        assertThat(run(work, compile)).contains("TS2339", "maxGrams");
    }

    private static String example(String language, String marker) throws IOException {
        return Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/guides/documenting.md")))
                .results()
                .map(block -> block.group(1))
                .filter(text -> text.contains(marker))
                .findFirst()
                .orElseThrow();
    }

    /** Returns the exit code, a colon and the output. */
    private static String run(Path directory, String command) throws Exception {
        Process process = new ProcessBuilder(command.split(" ", -1))
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return process.waitFor() + ":" + output;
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
