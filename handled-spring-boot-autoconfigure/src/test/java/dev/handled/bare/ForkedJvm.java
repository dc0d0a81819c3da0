package dev.handled.bare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Runs a main class in a JVM of its own, with a part of the test class path. */
final class ForkedJvm {

    private ForkedJvm() {}

    /**
     * Returns all that the program printed, after checking that it ended normally.
     *
     * @param jars matches the file names of the class path entries to keep
     */
    static String run(String jars, String moreClasses, Path directory, Class<?> main, String... arguments)
            throws Exception {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> Path.of(entry).getFileName().toString().matches(jars))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Xlog:class+load:file=" + directory.resolve("classes.log"),
                "-cp",
                classPath + File.pathSeparator + moreClasses,
                main.getName()));
        command.addAll(List.of(arguments));
        File output = directory.resolve("output").toFile();
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output)
                .start();
        boolean ended = process.waitFor(2, TimeUnit.MINUTES);
        process.destroyForcibly();
        String printed = Files.readString(output.toPath());
        assertThat(ended && process.exitValue() == 0).as(printed).isTrue();
        return printed;
    }
}
