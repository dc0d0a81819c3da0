package dev.handled.internal.catalog;

import dev.handled.HandleRegistry;
import dev.handled.Handleable;
import dev.handled.outcome.Outcome;
import dev.handled.property.ErrorKind;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.http.HttpStatus;
import org.springframework.util.ClassUtils;

/**
 * Finds the statuses that a {@link Handleable} error gives itself. No exception exists at start-up that could be asked,
 * so its class files are searched for the constants of {@code ErrorKind} and {@code HttpStatus}.
 */
final class OwnStatuses {

    private static final String KIND = ErrorKind.class.getName().replace('.', '/');
    private static final String STATUS = "org/springframework/http/HttpStatus";

    private OwnStatuses() {}

    static Set<Integer> of(DefaultProblemType<?> declared) {
        Set<Integer> statuses = new TreeSet<>();
        Class<?> type = declared.errorType();
        if (!Handleable.class.isAssignableFrom(type)) {
            return statuses;
        }
        if (type.isEnum()) {
            Arrays.stream(type.getEnumConstants())
                    .filter(constant -> ((Enum<?>) constant).name().equals(declared.constant()))
                    .forEach(constant ->
                            statuses.add(Outcome.of(HandleRegistry.builder().build(), constant)
                                    .status()));
            return statuses;
        }
        for (Class<?> each = type; each != null && each.getClassLoader() != null; each = each.getSuperclass()) {
            addNamedIn(each, statuses);
        }
        return statuses;
    }

    private static void addNamedIn(Class<?> type, Set<Integer> statuses) {
        MethodVisitor code = new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
                if (owner.equals(KIND)) {
                    statuses.add(ErrorKind.valueOf(name).httpStatus());
                } else if (owner.equals(STATUS)) {
                    statuses.add(HttpStatus.valueOf(name).value());
                }
            }
        };
        try (InputStream file = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (file != null) { // a native image has no class files
                new ClassReader(file)
                        .accept(
                                new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                                    @Override
                                    public MethodVisitor visitMethod(
                                            int access,
                                            String name,
                                            String descriptor,
                                            @Nullable String signature,
                                            String @Nullable [] exceptions) {
                                        return code;
                                    }
                                },
                                ClassReader.SKIP_DEBUG);
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            // The check only leads to a warning, so it must not stop start-up.
        }
    }
}
