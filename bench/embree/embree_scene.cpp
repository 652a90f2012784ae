#include "embree/embree_scene.hpp"

#ifdef __x86_64__
#include <pmmintrin.h>
#endif

#include <array>
#include <string>

#include <pluck/accel/runtime.hpp>
#include <pluck/error.hpp>

namespace pluck::bench {
namespace {

const char* device_settings() {
    switch (active_isa()) {
        case Isa::avx512:
            return "frequency_level=simd512";
        case Isa::avx2:
            return "max_isa=avx2,frequency_level=simd256";
        case Isa::sse4:
            return "max_isa=sse4.2";
        case Isa::portable:
            return "max_isa=sse2";
        case Isa::neon:
            break;
    }
    return "";
}

bool count_bytes(void* total, ssize_t bytes, bool /*after*/) {
    *static_cast<std::atomic<ssize_t>*>(total) += bytes;
    return true;
}

void check(RTCDevice device) {
    if (const RTCError code = rtcGetDeviceError(device); code != RTC_ERROR_NONE) {
        throw Error("Embree failed with error " + std::to_string(code));
    }
}

RTCBuildQuality quality_for(const RayTreeOptions& options) {
    return options.builder == Builder::sbvh ? RTC_BUILD_QUALITY_HIGH : RTC_BUILD_QUALITY_MEDIUM;
}

void alpha_test(const RTCFilterFunctionNArguments* args) {
    for (unsigned i = 0; i < args->N; ++i) {
        if (args->valid[i] == 0) continue;
        if (!is_opaque(RTCHitN_u(args->hit, args->N, i), RTCHitN_v(args->hit, args->N, i))) {
            args->valid[i] = 0;
        }
    }
}

void attach(RTCScene scene, RTCGeometry geometry) {
    rtcCommitGeometry(geometry);
    rtcAttachGeometry(scene, geometry);
    rtcReleaseGeometry(geometry);
}

}  // namespace

#ifdef __x86_64__
FlushToZero::FlushToZero() : saved_(_mm_getcsr()) {
    _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
}

FlushToZero::~FlushToZero() {
    _mm_setcsr(saved_);
}
#else
FlushToZero::FlushToZero() {}  // denormals cost nothing on AArch64
FlushToZero::~FlushToZero() {}
#endif

EmbreeScene::EmbreeScene(const Mesh& mesh, const RayTreeOptions& options, Variation variation)
    : mesh_(mesh),
      variation_(std::move(variation)),
      options_(options),
      vertices_(mesh.vertices().size() + 1),
      device_(rtcNewDevice(device_settings()), rtcReleaseDevice),
      scene_(nullptr, rtcReleaseScene) {
    check(device_.get());
    std::ranges::copy(mesh.vertices(), vertices_.begin());
    rtcSetDeviceMemoryMonitorFunction(device_.get(), count_bytes, &bytes_);
    build();
}

void EmbreeScene::build() {
    scene_ = scene_of_triangles();
    if (!variation_.copies.empty()) scene_ = scene_of_copies(handle());
    check(device_.get());
}

EmbreeScene::SceneHandle EmbreeScene::new_scene() const {
    SceneHandle scene(rtcNewScene(device_.get()), rtcReleaseScene);
    rtcSetSceneBuildQuality(scene.get(), quality_for(options_));
    if (options_.traversal == Traversal::compact) {
        rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_COMPACT);
    }
    return scene;
}

EmbreeScene::SceneHandle EmbreeScene::scene_of_triangles() const {
    RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetGeometryBuildQuality(geometry, quality_for(options_));
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               vertices_.data(), 0, sizeof(Vec3f), mesh_.vertices().size());
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               mesh_.triangles().data(), 0, sizeof(Triangle),
                               mesh_.triangles().size());
    if (variation_.cut_outs) {
        rtcSetGeometryIntersectFilterFunction(geometry, alpha_test);
        rtcSetGeometryOccludedFilterFunction(geometry, alpha_test);
    }
    SceneHandle scene = new_scene();
    attach(scene.get(), geometry);
    rtcCommitScene(scene.get());
    return scene;
}

EmbreeScene::SceneHandle EmbreeScene::scene_of_copies(RTCScene original) const {
    SceneHandle scene = new_scene();
    for (const Transform& copy : variation_.copies) {
        const std::array columns{Vec3f(copy.x), Vec3f(copy.y), Vec3f(copy.z),
                                 Vec3f(copy.translation)};
        RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_INSTANCE);
        rtcSetGeometryInstancedScene(geometry, original);
        rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT3X4_COLUMN_MAJOR, columns.data());
        attach(scene.get(), geometry);
    }
    rtcCommitScene(scene.get());
    return scene;
}

}  // namespace pluck::bench
