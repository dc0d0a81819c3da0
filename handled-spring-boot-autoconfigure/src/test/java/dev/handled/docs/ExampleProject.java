package dev.handled.docs;

import dev.handled.testing.App;
import dev.handled.testing.Stack;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.ClassUtils;

/** The application that a reader has after typing in a page's examples. A declaration replaces one of the same name. */
final class ExampleProject {

    private static final String PACKAGE = "com.example.shop";
    private static final Pattern TYPE =
            Pattern.compile("(?m)^(?:public |sealed )?(?:class|record|enum|@?interface) (\\w+)");
    private static final Pattern METHOD = Pattern.compile("(?m)^\\w.*? (\\w+)\\(");
    private static final Pattern RESOURCE = Pattern.compile("# src/main/resources/(\\S+)");

    private final Map<String, String> declarations = new LinkedHashMap<>();
    private final Map<String, String> resources = new LinkedHashMap<>();
    private final StringBuilder imports = new StringBuilder(JavaExample.COMMON_IMPORTS);

    ExampleProject() {
        declarations.put("ShopApplication", "@SpringBootApplication class ShopApplication {}");
    }

    /** Adds a block, and returns whether it was a part of an application. */
    boolean add(Block block) {
        Matcher resource = RESOURCE.matcher(block.firstLine());
        if (resource.matches()) {
            resources.put(
                    (resource.group(1).startsWith("META-INF") ? "" : "example-") + resource.group(1), block.text());
        } else if (block.language().equals("yaml")) {
            resources.merge("application.yaml", block.text(), (earlier, later) -> earlier + "---\n" + later);
        } else if (block.language().equals("json")) {
            resources.put("problems.json", block.text());
        } else if (block.language().equals("sql")) {
            resources.put("schema.sql", block.text());
        } else if (block.language().equals("java")
                && !block.firstLine().contains("generated client")) { // the sample tests that
            addJava(block.text(), true);
        } else {
            return false;
        }
        return true;
    }

    /** Takes over the imports, the types and the auto-configurations, but not the beans, of another service's block. */
    void share(Block block) {
        if (block.firstLine().contains("META-INF")) { // a module that both services have
            add(block);
        }
        if (block.language().equals("java") && !block.firstLine().contains("generated client")) {
            addJava(block.text(), false);
        }
    }

    private void addJava(String text, boolean beans) {
        if (isCompleteFile(text)) {
            declarations.put(
                    TYPE.matcher(text).results().findFirst().orElseThrow().group(1), text);
            return;
        }
        JavaExample example = JavaExample.of(text);
        imports.append(example.imports());
        for (String declaration : example.code().split("\\n\\n(?=\\S)", -1)) {
            Matcher type = TYPE.matcher(declaration);
            if (type.find()) {
                if (beans || !(declaration.contains("@RestController") || declaration.contains("@Test"))) {
                    declarations.put(type.group(1), declaration);
                }
            } else if (beans) {
                String owner = "OwnerOf_"
                        + METHOD.matcher(declaration)
                                .results()
                                .findFirst()
                                .orElseThrow()
                                .group(1);
                declarations.put(owner, "@RestController class " + owner + " {\n" + declaration + "\n}");
            }
        }
    }

    private static boolean isCompleteFile(String text) {
        return text.contains("\npackage ");
    }

    /** Compiles and starts the application, after applying the edit to every file. */
    Running start(Path directory, UnaryOperator<String> edit) throws IOException, ClassNotFoundException {
        Map<String, String> sources = new LinkedHashMap<>();
        declarations.forEach((name, text) -> sources.put(
                name,
                edit.apply(isCompleteFile(text) ? text : "package " + PACKAGE + ";" + imports + text)
                        .replace("src/test/resources", directory.toString().replace('\\', '/'))));
        for (Map.Entry<String, String> resource : resources.entrySet()) {
            Files.createDirectories(directory.resolve(resource.getKey()).getParent());
            Files.writeString(directory.resolve(resource.getKey()), edit.apply(resource.getValue()));
        }
        URLClassLoader loader = JavaExample.compile(sources, directory);
        List<Class<?>> tests = new ArrayList<>();
        for (Map.Entry<String, String> declaration : declarations.entrySet()) {
            if (declaration.getValue().contains("@Test")) {
                tests.add(loader.loadClass(PACKAGE + "." + declaration.getKey()));
            }
        }
        List<Object> parts = new ArrayList<>(integrations());
        if (resources.containsKey("example-messages.properties")) {
            // Boot remembers for the whole JVM that the usual name has no file.
            parts.add("spring.messages.basename=example-messages");
        }
        parts.add("spring.http.clients.imperative.factory=jdk"); // as in a project with no other HTTP client
        parts.add(loader.loadClass(PACKAGE + ".ShopApplication"));
        ClassLoader outer = ClassUtils.overrideThreadContextClassLoader(loader);
        try {
            return new Running(App.start(Stack.TOMCAT, parts.toArray()), loader, tests);
        } finally {
            ClassUtils.overrideThreadContextClassLoader(outer);
        }
    }

    /** The libraries that a reader of these examples would have added. */
    private List<App.With> integrations() {
        String text = declarations.values().toString() + resources.values();
        return Map.of(
                        "SecurityFilterChain", App.With.SECURITY,
                        "JdbcClient", App.With.DATA,
                        "openapi:", App.With.SPRINGDOC)
                .entrySet()
                .stream()
                .filter(sign -> text.contains(sign.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }

    record Running(App app, URLClassLoader loader, List<Class<?>> tests) implements AutoCloseable {
        @Override
        public void close() throws IOException {
            app.close();
            loader.close();
        }
    }
}
