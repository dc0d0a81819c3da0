package dev.handled.faults;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

final class Programs {

    private Programs() {}

    /** Returns a program on the {@code PATH}, or skips the test. */
    static Path find(String name, String condaPackage) {
        Optional<Path> program = Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(
                program.isPresent(),
                "There is no " + name + " on the PATH; conda-forge's package " + condaPackage + " has one");
        return program.get();
    }
}
