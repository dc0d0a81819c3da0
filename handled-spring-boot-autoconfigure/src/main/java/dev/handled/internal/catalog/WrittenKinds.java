package dev.handled.internal.catalog;

import dev.handled.catalog.AsProblem;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells an {@code @AsProblem} that says {@code INTERNAL} from one that says nothing. Reflection shows both alike, so the class file is read. */
final class WrittenKinds {

    private WrittenKinds() {}

    /** Returns true if in doubt, as in a native image, which has no class files. */
    static boolean isWritten(DefaultProblemType<?> declared) {
        Class<?> type = declared.errorType();
        Field constant = declared.constant() != null ? ReflectionUtils.findField(type, declared.constant()) : null;
        boolean onField = constant != null && constant.isAnnotationPresent(AsProblem.class);
        MergedAnnotation<AsProblem> annotation = onField
                ? MergedAnnotations.from(Objects.requireNonNull(constant)).get(AsProblem.class)
                : MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                        .get(AsProblem.class);
        if (!annotation.isPresent() || annotation.getInt("status") != 0) {
            return true;
        }
        Class<?> owner = annotation.getSource() instanceof Class<?> annotated ? annotated : type;
        try (InputStream file = owner.getResourceAsStream(ClassUtils.getClassFileName(owner))) {
            if (file == null) {
                return true;
            }
            KindFinder finder = new KindFinder(onField ? declared.constant() : null);
            new ClassReader(file).accept(finder, ClassReader.SKIP_CODE);
            return finder.found;
        } catch (IOException | IllegalArgumentException unreadable) {
            return true;
        }
    }

    private static final class KindFinder extends ClassVisitor {

        private final @Nullable String field;
        boolean found;

        KindFinder(@Nullable String field) {
            super(SpringAsmInfo.ASM_VERSION);
            this.field = field;
        }

        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            return field == null ? attributes() : null;
        }

        @Override
        public @Nullable FieldVisitor visitField(
                int access, String name, String descriptor, @Nullable String signature, @Nullable Object value) {
            return !name.equals(field)
                    ? null
                    : new FieldVisitor(SpringAsmInfo.ASM_VERSION) {
                        @Override
                        public AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                            return attributes();
                        }
                    };
        }

        private AnnotationVisitor attributes() {
            return new AnnotationVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public void visitEnum(String name, String descriptor, String value) {
                    found |= name.equals("kind");
                }
            };
        }
    }
}
