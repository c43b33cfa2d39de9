from libc.stdint cimport uint32_t

cdef enum:
    DIGEST_SIZE = 16
    MD5_PADDING = 72     # the room that `md5_into` needs after the message

cdef void md5_into(char* digest, char* message, size_t size) noexcept nogil
